CREATE TYPE tier AS ENUM ('basic', 'silver', 'gold');
CREATE SEQUENCE account_seq START 100;
CREATE TABLE account (
  id bigint PRIMARY KEY,
  email text NOT NULL UNIQUE,
  display_name text,
  balance numeric(12, 2) NOT NULL CHECK (balance >= 0),
  tier tier NOT NULL
);
CREATE TABLE product (id int PRIMARY KEY, name text NOT NULL, price numeric(12, 2) NOT NULL, count int NOT NULL);
CREATE TABLE "order" (
  id bigserial PRIMARY KEY,
  account_id bigint NOT NULL REFERENCES account,
  product_id int NOT NULL REFERENCES product,
  count int NOT NULL,
  created timestamptz NOT NULL DEFAULT now()
);
CREATE SCHEMA depot;
CREATE TABLE depot.shelf_slot (aisle text, tier tier, "user" text, "Max Load" int, PRIMARY KEY (aisle, tier));
CREATE SEQUENCE depot.tickets START 7;
CREATE TABLE depot.ticket (id int PRIMARY KEY);
CREATE TABLE counter (id serial PRIMARY KEY);
