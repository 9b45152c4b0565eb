CREATE TABLE note (n serial PRIMARY KEY, text text);
CREATE FUNCTION note(t text) RETURNS void LANGUAGE plpgsql AS $$ BEGIN INSERT INTO note (text) VALUES (t); END; $$;
SELECT note('script; before');
