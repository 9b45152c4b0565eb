CREATE TABLE item (sku text PRIMARY KEY);
