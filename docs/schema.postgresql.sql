-- Format 0005 on postgresql, written by `scripts/schema` from the migrations, for reading:
-- a catalogue also needs the rows of its constant tables, so make one with `catalogue populate`.
-- schema.md describes each table and view, and the letters by which the views call the tables.

CREATE TABLE finite_field (
    q INTEGER NOT NULL,
    p INTEGER NOT NULL,
    m INTEGER NOT NULL,
    polynomial TEXT NOT NULL,
    classes INTEGER NOT NULL,
    arrays INTEGER NOT NULL,
    CONSTRAINT finite_field_pkey PRIMARY KEY (q),
    CONSTRAINT field_size CHECK (p >= 2 AND m >= 1 AND q % p = 0)
);

CREATE TABLE field_power (
    q INTEGER NOT NULL,
    exponent INTEGER NOT NULL,
    element INTEGER NOT NULL,
    lempel INTEGER NOT NULL,
    inverse INTEGER NOT NULL,
    CONSTRAINT field_power_pkey PRIMARY KEY (q, exponent),
    CONSTRAINT field_power_element UNIQUE (q, element),
    CONSTRAINT power_range CHECK (element > 0 AND element < q AND lempel < q),
    FOREIGN KEY(q) REFERENCES finite_field (q)
);

CREATE TABLE costas_class (
    label TEXT COLLATE "C" NOT NULL,
    n INTEGER NOT NULL,
    hop INTEGER NOT NULL,
    transposed_hop INTEGER NOT NULL,
    min_hop INTEGER GENERATED ALWAYS AS (CASE WHEN hop < transposed_hop THEN hop ELSE transposed_hop END) STORED,
    q INTEGER,
    symmetry SMALLINT NOT NULL,
    horizontal_flip_peak SMALLINT NOT NULL,
    vertical_flip_peak SMALLINT NOT NULL,
    half_turn_peak SMALLINT NOT NULL,
    quarter_turn_peak SMALLINT NOT NULL,
    transpose_peak SMALLINT NOT NULL,
    antitranspose_peak SMALLINT NOT NULL,
    horizontal_flip_at_origin SMALLINT NOT NULL,
    vertical_flip_at_origin SMALLINT NOT NULL,
    half_turn_at_origin SMALLINT NOT NULL,
    quarter_turn_at_origin SMALLINT NOT NULL,
    transpose_at_origin SMALLINT NOT NULL,
    antitranspose_at_origin SMALLINT NOT NULL,
    a SMALLINT NOT NULL,
    b SMALLINT NOT NULL,
    x SMALLINT NOT NULL,
    y SMALLINT NOT NULL,
    turn SMALLINT NOT NULL,
    checksum SMALLINT NOT NULL,
    is_lempel BOOLEAN NOT NULL,
    method TEXT COLLATE "C" NOT NULL,
    CONSTRAINT costas_class_pkey PRIMARY KEY (label),
    CONSTRAINT class_hops CHECK (n >= 1 AND hop >= 0 AND transposed_hop >= 0),
    CONSTRAINT class_symmetry CHECK (symmetry BETWEEN 0 AND 4 AND turn BETWEEN 0 AND 7),
    CONSTRAINT class_method CHECK (CASE WHEN q IS NULL THEN method = 'imported'
        WHEN method NOT IN ('W1exp', 'G2') THEN method IN ('W1exp', 'G2', 'W2', 'G3', 'W3', 'G4',
        'T4', 'G4*', 'G5*', 'W0', 'G1', 'G0', 'Rickard-Welch', 'Rickard-Golomb', 'Welch-trim',
        'Golomb-trim') ELSE TRUE END),
    FOREIGN KEY(q) REFERENCES finite_field (q)
);

CREATE INDEX class_by_order ON costas_class (n, min_hop);

CREATE INDEX class_by_field ON costas_class (q);

CREATE INDEX class_by_rare_method ON costas_class (method, n) WHERE method NOT IN ('W1exp', 'G2');

CREATE INDEX class_if_symmetric ON costas_class (n) WHERE symmetry > 0;

CREATE TABLE further_construction (
    class_label TEXT COLLATE "C" NOT NULL,
    method TEXT COLLATE "C" NOT NULL,
    q INTEGER NOT NULL,
    a SMALLINT NOT NULL,
    b SMALLINT NOT NULL,
    x SMALLINT NOT NULL,
    y SMALLINT NOT NULL,
    turn SMALLINT NOT NULL,
    CONSTRAINT further_construction_pkey PRIMARY KEY (class_label, method, q),
    CONSTRAINT further_method CHECK (method IN ('W1exp', 'G2', 'W2', 'G3', 'W3', 'G4', 'T4', 'G4*',
        'G5*', 'W0', 'G1', 'G0', 'Rickard-Welch', 'Rickard-Golomb', 'Welch-trim', 'Golomb-trim')
        AND turn BETWEEN 0 AND 7),
    FOREIGN KEY(class_label) REFERENCES costas_class (label),
    FOREIGN KEY(q) REFERENCES finite_field (q)
);

CREATE INDEX further_by_field ON further_construction (q);

CREATE TABLE stored_permutation (
    class_label TEXT COLLATE "C" NOT NULL,
    frequencies TEXT NOT NULL,
    CONSTRAINT stored_permutation_pkey PRIMARY KEY (class_label),
    FOREIGN KEY(class_label) REFERENCES costas_class (label)
);

CREATE TABLE class_source (
    source TEXT COLLATE "C" NOT NULL,
    class_label TEXT COLLATE "C" NOT NULL,
    CONSTRAINT class_source_pkey PRIMARY KEY (source, class_label),
    FOREIGN KEY(class_label) REFERENCES costas_class (label)
);

CREATE INDEX source_by_class ON class_source (class_label);

CREATE TABLE order_summary (
    n INTEGER NOT NULL,
    classes INTEGER NOT NULL,
    arrays INTEGER NOT NULL,
    min_hop INTEGER NOT NULL,
    CONSTRAINT order_summary_pkey PRIMARY KEY (n)
);

CREATE TABLE class_member (
    symmetry SMALLINT NOT NULL,
    turn SMALLINT NOT NULL,
    orientation SMALLINT NOT NULL,
    transform SMALLINT NOT NULL,
    name TEXT NOT NULL,
    can_be_lempel BOOLEAN NOT NULL,
    CONSTRAINT class_member_pkey PRIMARY KEY (symmetry, turn, orientation)
);

CREATE TABLE member_pair (
    symmetry SMALLINT NOT NULL,
    orientation SMALLINT NOT NULL,
    relation TEXT NOT NULL,
    other_orientation SMALLINT NOT NULL,
    measure SMALLINT NOT NULL,
    CONSTRAINT member_pair_pkey PRIMARY KEY (symmetry, orientation, relation)
);

CREATE TABLE time_slot (
    slot INTEGER NOT NULL,
    CONSTRAINT time_slot_pkey PRIMARY KEY (slot)
);

CREATE TABLE array_label (
    label TEXT COLLATE "C" NOT NULL,
    orientation SMALLINT NOT NULL,
    CONSTRAINT array_label_pkey PRIMARY KEY (label)
);

CREATE TABLE row_tally (
    table_name TEXT COLLATE "C" NOT NULL,
    row_count INTEGER NOT NULL,
    CONSTRAINT row_tally_pkey PRIMARY KEY (table_name)
);

ALTER TABLE row_tally ADD COLUMN checksum BIGINT;

CREATE TABLE search_run (
    n INTEGER NOT NULL,
    max_hop INTEGER NOT NULL,
    pieces INTEGER,
    pieces_done INTEGER,
    arrays INTEGER,
    checksum INTEGER,
    CONSTRAINT search_run_pkey PRIMARY KEY (n, max_hop),
    CONSTRAINT search_state CHECK (max_hop >= 0 AND max_hop < n
        AND (pieces IS NULL) <> (arrays IS NULL))
);

CREATE TABLE search_piece (
    n INTEGER NOT NULL,
    max_hop INTEGER NOT NULL,
    piece INTEGER NOT NULL,
    CONSTRAINT search_piece_pkey PRIMARY KEY (n, max_hop, piece),
    FOREIGN KEY(n, max_hop) REFERENCES search_run (n, max_hop)
);

CREATE VIEW fields AS
SELECT q, p, m, polynomial, classes, arrays FROM finite_field;

CREATE VIEW orders AS
SELECT n, classes, arrays, min_hop FROM order_summary;

CREATE VIEW classes AS
SELECT label AS class_label, n,
    CASE symmetry WHEN 0 THEN 8 WHEN 3 THEN 2 WHEN 4 THEN 1 ELSE 4 END AS size,
    min_hop, method, q, symmetry > 0 AS is_symmetric, is_lempel
FROM costas_class;

CREATE VIEW arrays AS
SELECT x.label, c.label AS class_label, c.n,
    CASE c.orientation WHEN 0 THEN 'identity' WHEN 1 THEN 'horizontal_flip'
        WHEN 2 THEN 'vertical_flip' WHEN 3 THEN 'half_turn' WHEN 4 THEN 'transpose'
        WHEN 5 THEN 'three_quarter_turn' WHEN 6 THEN 'quarter_turn'
        WHEN 7 THEN 'antitranspose' END AS orientation,
    CASE WHEN c.orientation < 4 THEN c.hop ELSE c.transposed_hop END AS max_hop,
    CASE WHEN c.method = 'W1exp' AND c.symmetry = 0 AND (c.orientation < 4) <> (c.turn < 4)
        THEN 'W1log' ELSE c.method END AS method,
    c.q, c.symmetry > 0 AS is_symmetric,
    CASE WHEN c.is_lempel THEN (
        SELECT m.can_be_lempel FROM class_member m WHERE m.symmetry = c.symmetry AND m.turn = c.turn
            AND m.orientation = c.orientation
    ) ELSE c.is_lempel END AS is_lempel
FROM (SELECT * FROM (SELECT *, 0 AS orientation FROM costas_class
    UNION ALL SELECT *, 1 AS orientation FROM costas_class
    UNION ALL SELECT *, 2 AS orientation FROM costas_class
    UNION ALL SELECT *, 3 AS orientation FROM costas_class
    UNION ALL SELECT *, 4 AS orientation FROM costas_class
    UNION ALL SELECT *, 5 AS orientation FROM costas_class
    UNION ALL SELECT *, 6 AS orientation FROM costas_class
    UNION ALL SELECT *, 7 AS orientation FROM costas_class) copies WHERE symmetry = 0
        OR orientation < CASE symmetry WHEN 0 THEN 8 WHEN 3 THEN 2 WHEN 4 THEN 1 ELSE 4 END) c
    LEFT JOIN array_label x ON x.label = c.label || '-' || c.orientation
        AND c.label = left(x.label, -2) AND c.orientation = x.orientation;

CREATE VIEW constructions AS
SELECT c.label AS class_label, c.n, c.method, c.q, replace(c.method, '*', 'star')
      || CASE WHEN c.method LIKE '%W%' THEN ':p=' || c.q || ',g=' || c.a || ',c='
              ELSE ':q=' || c.q || ',a=' || c.a || ',b=' END || c.b
      || CASE WHEN c.method = 'Rickard-Welch' THEN ',rows=' || c.y
              WHEN c.method = 'Rickard-Golomb' THEN ',cols=' || c.x || ',rows=' || c.y
              WHEN c.method LIKE '%-trim'
                THEN ',left=' || c.x || ',top=' || c.y || ',n=' || c.n
              ELSE '' END AS recipe
FROM costas_class c WHERE c.method <> 'imported'
UNION ALL
SELECT c.label, c.n, CAST('W1log' AS TEXT), c.q, 'W1log:p=' || c.q || ',g=' || c.a || ',c=' || c.b
FROM costas_class c WHERE c.method = 'W1exp'
UNION ALL
SELECT f.class_label, c.n, f.method, f.q, replace(f.method, '*', 'star')
      || CASE WHEN f.method LIKE '%W%' THEN ':p=' || f.q || ',g=' || f.a || ',c='
              ELSE ':q=' || f.q || ',a=' || f.a || ',b=' END || f.b
      || CASE WHEN f.method = 'Rickard-Welch' THEN ',rows=' || f.y
              WHEN f.method = 'Rickard-Golomb' THEN ',cols=' || f.x || ',rows=' || f.y
              WHEN f.method LIKE '%-trim'
                THEN ',left=' || f.x || ',top=' || f.y || ',n=' || c.n
              ELSE '' END
FROM further_construction f JOIN costas_class c ON c.label = f.class_label;

CREATE VIEW flip_correlations AS
SELECT x.label, c.label AS class_label, c.n, p.relation, y.label AS other_label,
    CAST(CASE p.measure
      WHEN 0 THEN c.horizontal_flip_peak
      WHEN 1 THEN c.vertical_flip_peak
      WHEN 2 THEN c.half_turn_peak
      WHEN 3 THEN c.quarter_turn_peak
      WHEN 4 THEN c.transpose_peak
      WHEN 5 THEN c.antitranspose_peak END AS INTEGER) AS peak,
    CAST(CASE p.measure
      WHEN 0 THEN c.horizontal_flip_at_origin
      WHEN 1 THEN c.vertical_flip_at_origin
      WHEN 2 THEN c.half_turn_at_origin
      WHEN 3 THEN c.quarter_turn_at_origin
      WHEN 4 THEN c.transpose_at_origin
      WHEN 5 THEN c.antitranspose_at_origin END AS INTEGER) AS at_origin
FROM costas_class c CROSS JOIN LATERAL (SELECT * FROM member_pair
    WHERE symmetry + 0 = c.symmetry OFFSET 0) p
    LEFT JOIN array_label x ON x.label = c.label || '-' || p.orientation
        AND c.label = left(x.label, -2) AND p.orientation = x.orientation
    LEFT JOIN array_label y ON y.label = c.label || '-' || p.other_orientation
        AND c.label = left(y.label, -2) AND p.other_orientation = y.orientation;

CREATE VIEW dots AS
SELECT label, class_label, n, abs(transform % 2 * (n + 1) - CASE WHEN transform < 4 THEN i
    ELSE f END) AS slot,
    abs(transform / 2 % 2 * (n + 1) - CASE WHEN transform < 4 THEN f ELSE i END) AS frequency
FROM (
    SELECT x.label, c.label AS class_label,
    c.n, transform, s.slot AS i,
    CASE WHEN c.method IN ('W1exp', 'W2', 'W3', 'Welch-trim') THEN (
            SELECT e.element FROM field_power e
            WHERE e.q = c.q AND e.exponent = (s.slot - 1 + c.x + c.b) * (
                SELECT g.exponent FROM field_power g WHERE g.q = c.q AND g.element = c.a
            ) % (c.q - 1)
        ) - c.y
        WHEN c.method IN ('G2', 'G3', 'G4', 'T4', 'G4*', 'G5*', 'Golomb-trim') THEN (
            SELECT e.lempel FROM field_power e
            WHERE e.q = c.q AND e.exponent = (s.slot + c.x) * c.a % (c.q - 1)
        ) * (
            SELECT e.inverse FROM field_power e WHERE e.q = c.q AND e.exponent = c.b
        ) % (c.q - 1) - c.y
        ELSE (
            SELECT CAST(substr(k.frequencies, 6 * s.slot - 5, 6) AS INTEGER)
            FROM stored_permutation k WHERE k.class_label = c.label
        ) END AS f
    FROM (SELECT * FROM (SELECT *, 0 AS orientation FROM costas_class
    UNION ALL SELECT *, 1 AS orientation FROM costas_class
    UNION ALL SELECT *, 2 AS orientation FROM costas_class
    UNION ALL SELECT *, 3 AS orientation FROM costas_class
    UNION ALL SELECT *, 4 AS orientation FROM costas_class
    UNION ALL SELECT *, 5 AS orientation FROM costas_class
    UNION ALL SELECT *, 6 AS orientation FROM costas_class
    UNION ALL SELECT *, 7 AS orientation FROM costas_class) copies WHERE symmetry = 0
        OR orientation < CASE symmetry WHEN 0 THEN 8 WHEN 3 THEN 2 WHEN 4 THEN 1 ELSE 4 END) c
    LEFT JOIN array_label x ON x.label = c.label || '-' || c.orientation
        AND c.label = left(x.label, -2) AND c.orientation = x.orientation
    CROSS JOIN LATERAL (SELECT * FROM class_member m, time_slot WHERE m.symmetry = c.symmetry
        AND m.turn = c.turn AND m.orientation = c.orientation AND slot BETWEEN 1 AND c.n OFFSET 0) s
) AS built;

CREATE VIEW sources AS
SELECT s.class_label, c.n, s.source
FROM class_source s JOIN costas_class c ON c.label = s.class_label;

CREATE VIEW array_metrics AS
SELECT x.label, c.label AS class_label, c.n,
    CASE c.orientation WHEN 0 THEN 'identity' WHEN 1 THEN 'horizontal_flip'
        WHEN 2 THEN 'vertical_flip' WHEN 3 THEN 'half_turn' WHEN 4 THEN 'transpose'
        WHEN 5 THEN 'three_quarter_turn' WHEN 6 THEN 'quarter_turn'
        WHEN 7 THEN 'antitranspose' END AS orientation,
    CASE WHEN c.orientation < 4 THEN c.hop ELSE c.transposed_hop END AS max_hop,
    CASE WHEN c.method = 'W1exp' AND c.symmetry = 0 AND (c.orientation < 4) <> (c.turn < 4)
        THEN 'W1log' ELSE c.method END AS method,
    c.q, c.symmetry > 0 AS is_symmetric,
    CASE WHEN c.is_lempel THEN (
        SELECT m.can_be_lempel FROM class_member m WHERE m.symmetry = c.symmetry AND m.turn = c.turn
            AND m.orientation = c.orientation
    ) ELSE c.is_lempel END AS is_lempel,
    CAST(CASE WHEN c.orientation >= 4 THEN c.vertical_flip_peak
        ELSE c.horizontal_flip_peak END AS INTEGER) AS horizontal_flip_peak,
    CAST(CASE WHEN c.orientation >= 4 THEN c.vertical_flip_at_origin
        ELSE c.horizontal_flip_at_origin END AS INTEGER) AS horizontal_flip_at_origin,
    CAST(CASE WHEN c.orientation >= 4 THEN c.horizontal_flip_peak
        ELSE c.vertical_flip_peak END AS INTEGER) AS vertical_flip_peak,
    CAST(CASE WHEN c.orientation >= 4 THEN c.horizontal_flip_at_origin
        ELSE c.vertical_flip_at_origin END AS INTEGER) AS vertical_flip_at_origin,
    CAST(c.half_turn_peak AS INTEGER) AS half_turn_peak,
    CAST(c.half_turn_at_origin AS INTEGER) AS half_turn_at_origin,
    CAST(c.quarter_turn_peak AS INTEGER) AS quarter_turn_peak,
    CAST(c.quarter_turn_at_origin AS INTEGER) AS quarter_turn_at_origin,
    CAST(c.quarter_turn_peak AS INTEGER) AS three_quarter_turn_peak,
    CAST(c.quarter_turn_at_origin AS INTEGER) AS three_quarter_turn_at_origin,
    CAST(CASE WHEN (102 >> c.orientation) & 1 = 1 THEN c.antitranspose_peak
        ELSE c.transpose_peak END AS INTEGER) AS transpose_peak,
    CAST(CASE WHEN (102 >> c.orientation) & 1 = 1 THEN c.antitranspose_at_origin
        ELSE c.transpose_at_origin END AS INTEGER) AS transpose_at_origin,
    CAST(CASE WHEN (102 >> c.orientation) & 1 = 1 THEN c.transpose_peak
        ELSE c.antitranspose_peak END AS INTEGER) AS antitranspose_peak,
    CAST(CASE WHEN (102 >> c.orientation) & 1 = 1 THEN c.transpose_at_origin
        ELSE c.antitranspose_at_origin END AS INTEGER) AS antitranspose_at_origin
FROM (SELECT * FROM (SELECT *, 0 AS orientation FROM costas_class
    UNION ALL SELECT *, 1 AS orientation FROM costas_class
    UNION ALL SELECT *, 2 AS orientation FROM costas_class
    UNION ALL SELECT *, 3 AS orientation FROM costas_class
    UNION ALL SELECT *, 4 AS orientation FROM costas_class
    UNION ALL SELECT *, 5 AS orientation FROM costas_class
    UNION ALL SELECT *, 6 AS orientation FROM costas_class
    UNION ALL SELECT *, 7 AS orientation FROM costas_class) copies WHERE symmetry = 0
        OR orientation < CASE symmetry WHEN 0 THEN 8 WHEN 3 THEN 2 WHEN 4 THEN 1 ELSE 4 END) c
    LEFT JOIN array_label x ON x.label = c.label || '-' || c.orientation
        AND c.label = left(x.label, -2) AND c.orientation = x.orientation;

CREATE VIEW permutations AS
SELECT x.label, c.label AS class_label,
    c.n, (SELECT string_agg(abs(transform / 2 % 2 * (n + 1) - CASE WHEN transform < 4 THEN f
        ELSE i END)::text, ' ' ORDER BY abs(transform % 2 * (n + 1) - CASE WHEN transform < 4 THEN i
        ELSE f END)) FROM (
        SELECT c.n, m.transform, s.slot AS i,
    CASE WHEN c.method IN ('W1exp', 'W2', 'W3', 'Welch-trim') THEN (
            SELECT e.element FROM field_power e
            WHERE e.q = c.q AND e.exponent = (s.slot - 1 + c.x + c.b) * (
                SELECT g.exponent FROM field_power g WHERE g.q = c.q AND g.element = c.a
            ) % (c.q - 1)
        ) - c.y
        WHEN c.method IN ('G2', 'G3', 'G4', 'T4', 'G4*', 'G5*', 'Golomb-trim') THEN (
            SELECT e.lempel FROM field_power e
            WHERE e.q = c.q AND e.exponent = (s.slot + c.x) * c.a % (c.q - 1)
        ) * (
            SELECT e.inverse FROM field_power e WHERE e.q = c.q AND e.exponent = c.b
        ) % (c.q - 1) - c.y
        ELSE (
            SELECT CAST(substr(k.frequencies, 6 * s.slot - 5, 6) AS INTEGER)
            FROM stored_permutation k WHERE k.class_label = c.label
        ) END AS f
        FROM class_member m CROSS JOIN time_slot s WHERE m.symmetry = c.symmetry AND m.turn = c.turn
            AND m.orientation = c.orientation AND slot BETWEEN 1 AND c.n) AS built) AS permutation
FROM (SELECT * FROM (SELECT *, 0 AS orientation FROM costas_class
    UNION ALL SELECT *, 1 AS orientation FROM costas_class
    UNION ALL SELECT *, 2 AS orientation FROM costas_class
    UNION ALL SELECT *, 3 AS orientation FROM costas_class
    UNION ALL SELECT *, 4 AS orientation FROM costas_class
    UNION ALL SELECT *, 5 AS orientation FROM costas_class
    UNION ALL SELECT *, 6 AS orientation FROM costas_class
    UNION ALL SELECT *, 7 AS orientation FROM costas_class) copies WHERE symmetry = 0
        OR orientation < CASE symmetry WHEN 0 THEN 8 WHEN 3 THEN 2 WHEN 4 THEN 1 ELSE 4 END) c
    LEFT JOIN array_label x ON x.label = c.label || '-' || c.orientation
        AND c.label = left(x.label, -2) AND c.orientation = x.orientation;

CREATE VIEW searches AS
SELECT n, nullif(max_hop, n - 1) AS max_hop, arrays IS NOT NULL AS is_finished, arrays,
    pieces_done, pieces
FROM search_run;
