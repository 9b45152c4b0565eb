CREATE TYPE level AS ENUM ('Low', 'High');
CREATE TABLE sample (
  id int PRIMARY KEY,
  text text, flag boolean, real float8, huge numeric, byte smallint, short smallint, int int, long bigint,
  decimal numeric, char char(1), uuid uuid, bytes bytea, address inet, tier tier, level level,
  date timestamptz, instant timestamptz, instant_utc timestamp, day date, time time, moment timestamp,
  zoned timestamptz, zoned_text text, duration interval,
  texts text[], flags boolean[], tiers tier[], longs bigint[], instants timestamptz[], blobs bytea[], grid int[][], tags text[],
  settings jsonb, history jsonb, parts jsonb[], counts jsonb, anything jsonb, json_text jsonb, json_list jsonb
);
