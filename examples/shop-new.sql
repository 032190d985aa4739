CREATE TABLE customer (id INTEGER PRIMARY KEY, name TEXT NOT NULL, city TEXT, email TEXT UNIQUE);
CREATE TABLE product (sku TEXT PRIMARY KEY, title TEXT NOT NULL, price DECIMAL(8, 2) NOT NULL);
CREATE TABLE purchase (
  id INTEGER PRIMARY KEY,
  customer INTEGER NOT NULL REFERENCES customer,
  sku TEXT NOT NULL REFERENCES product,
  placed DATETIME NOT NULL
);
CREATE INDEX purchase_by_customer ON purchase (customer);

INSERT INTO customer VALUES
  (1, 'Ada Okafor', 'Lagos', 'ada@example.com'),
  (2, 'Bjørn Vik', 'Bergen', 'bjorn@example.com'),
  (3, 'Chen Mei', 'Taipei', 'mei@example.com'),
  (4, 'Dara Flynn', 'Cork', 'dara@example.com');
INSERT INTO product VALUES
  ('BALL', 'Tennis ball', 2.5),
  ('BOWL', 'Steel bowl', 12.4),
  ('LEAD', 'Leather lead', 24);
INSERT INTO purchase VALUES
  (1, 1, 'BALL', '2024-05-02 09:30:00'),
  (3, 4, 'BOWL', '2024-05-06 12:00:00');
