INSERT INTO product VALUES ('tea', 500), ('coffee', 200), ('teapot', 3);
INSERT INTO account VALUES ('demo', 1000.00);
