"""Records in JSON, YAML and TOML. They follow the rules for tables: a record is a row, and a key a heading."""
