export { AssayError } from "./lakehouse/error.js";
