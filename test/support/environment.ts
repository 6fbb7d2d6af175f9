// A zone far from UTC, with a half-hour offset, shows up any code that leans on the machine's.
process.env.TZ = "America/St_Johns";
delete process.env.ASSAY_WAREHOUSE;
