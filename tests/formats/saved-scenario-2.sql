-- The table of saved scenarios with one row of format 2.
CREATE TABLE scenarios (
    id TEXT PRIMARY KEY, format INTEGER NOT NULL, version INTEGER NOT NULL, name TEXT NOT NULL,
    content TEXT NOT NULL, saved_at REAL NOT NULL, deleted_at REAL);
INSERT INTO scenarios VALUES (
    'sample', 2, 3, 'Peñaflor "Süd"',
    '{"preset":"investor","values":{"wind.capacity_mw":50.0,"wind.curtailment_pattern":"surplus_hours","electrolyser.shared":true,"hydrogen.price_eur_kg":4.5,"market.forward_curve":[[2027,62.0],[2035,55.5]],"simulation.method":"fast"}}',
    1767225600.0, NULL);
