CREATE TYPE tier AS ENUM ('Basic', 'Gold');
CREATE DOMAIN code AS varchar(5);
CREATE TABLE branch (id serial PRIMARY KEY, city text NOT NULL UNIQUE, budget numeric(10, 2), tier tier NOT NULL DEFAULT 'Basic');
CREATE TABLE "order" (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  branch_id int REFERENCES branch DEFERRABLE INITIALLY DEFERRED,
  count int,
  created timestamptz,
  due timestamp
);
CREATE TABLE sample (code code, big bigint, flag boolean, day date, photo bytea, doc json, tags text[], rates numeric[], spot point);
CREATE SCHEMA archive;
CREATE TABLE archive.branch (id int PRIMARY KEY, city text);
INSERT INTO branch VALUES (90, 'Seeded');
