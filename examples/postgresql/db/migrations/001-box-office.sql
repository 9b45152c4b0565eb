CREATE TABLE show (
  id int PRIMARY KEY,
  price numeric(8, 2) NOT NULL,
  free_seats int NOT NULL CHECK (free_seats >= 0)
);

CREATE TABLE booking (
  id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  show_id int NOT NULL REFERENCES show,
  seats int NOT NULL CHECK (seats > 0),
  total numeric(10, 2) NOT NULL
);

INSERT INTO show VALUES (1, 12.50, 10);
