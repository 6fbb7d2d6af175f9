// The words that the simulated sample is made from. Every name in it is invented.

export const givenNames = {
  F: "Alice Beth Carmen Dana Elena Fay Gwen Hazel Iris June Kara Lena Mona Nora Opal Rita".split(" "),
  M: "Aaron Boyd Caleb Dean Emmett Felix Grant Hugh Ivan Joel Kurt Lyle Miles Noel Owen Reid".split(" "),
};

export const surnames =
  `Ashdown Birchall Colefax Dunmore Eastlake Fernside Greywell Hartop Ingleby Jessop Kestle
  Larkfield Marwood Netherby Oakhurst Pellow Quarrie Redmayne Stavely Thorncroft Underhay Varley Westcott`.split(
    /\s+/,
  );

export const trades = "Market Outfitters Supply Diner Fuel Goods Travel Studio Pharmacy".split(" ");

/** Sparkov's categories, with how often each is used. */
export const categories = {
  gas_transport: 10,
  grocery_pos: 9,
  home: 9,
  shopping_pos: 9,
  kids_pets: 9,
  shopping_net: 7,
  entertainment: 7,
  food_dining: 7,
  personal_care: 7,
  health_fitness: 7,
  misc_pos: 6,
  misc_net: 5,
  grocery_net: 4,
  travel: 3,
};

/** Three of these are planted in the sample, each spelled another way. */
export const watchList = `id,name
W1,"VANTERPOOL-QUILL, Zoltán Erasmus"
W2,"OKONKWELL, Thessaly"
W3,Brightwater Marlowe Shipping Ltd.
W4,Karst Meridian Holdings
`;

export const planted = {
  people: [
    { first: "Zoltan", last: "Vanterpool Quill" },
    { first: "Thessaly", last: "Okonkwel" },
  ],
  merchant: "fraud_Marlowe Brightwater Shipping LLC",
};
