// Everyday Spark SQL. The Spark suite runs each line on both engines and compares the answers.

const lines = (text) =>
  text
    .trim()
    .split("\n")
    .map((line) => line.trim());

/** The row that expressions run over, so that they meet columns as well as constants. */
export const SAMPLE = `(SELECT 'Hello, World' AS s, 7 AS i, 9007199254740993 AS big, CAST(12.7 AS DOUBLE) AS d, 12.345 AS m,
  DATE '2024-01-31' AS day, TIMESTAMP '2024-03-10 07:08:09.123456' AS ts, array(3, 1, NULL, 3) AS xs, array('b', 'a') AS words,
  map('a', 1, 'b', 2) AS kv, named_struct('x', 1, 'y', named_struct('z', 'deep')) AS st, CAST(NULL AS STRING) AS nothing,
  '{"a": {"b": [1, 2]}, "n": 1.5, "t": true, "s": "x y", "z": null, "k k": 4}' AS doc) AS sample`;

const expressions = {
  strings: lines(String.raw`
    "double" || 'single'
    'it\'s\t\\' 'joined'
    r'\d+'
    concat(s, '!', i)
    concat(s, nothing)
    concat_ws('-', s, nothing, words, 'z')
    length(s) + length('né') + length(i) + octet_length('né')
    upper(s) || lower(s)
    initcap('hELLO big wORLD')
    substring(s, 0, 3) || substring(s, -5, 2) || substr(s, 8) || substring(s FROM 2 FOR 2)
    substring(big, 1, 4) || substring(day, 1, 7)
    substring(s, -20, 10) || substring(s, i, -1) || substring(s, i, i)
    left(s, 2) || right(s, 3) || left(s, -1)
    trim('  a ') || ltrim('  b') || rtrim('c  ') || trim(BOTH 'x' FROM 'xxdx') || trim(LEADING '0' FROM '007')
    lpad(i, 3, '0') || rpad('ab', 4, '*') || lpad(s, 3)
    replace(s, 'l', 'L') || replace(s, 'o')
    translate(s, 'lo,', '01')
    overlay(s PLACING '__' FROM 2)
    reverse(s)
    repeat('ab', 2) || space(2)
    array(instr(s, 'o'), locate('o', s), locate('o', s, 6), position('W' IN s), locate('z', s, 2))
    array(startswith(s, 'He'), endswith(s, 'x'), contains(s, 'lo, '))
    split('a,b,,c', ',')
    split('a1b22c', '[0-9]+', 2)
    split_part('a.b.c', '.', -1)
    substring_index('www.example.org', '.', 2) || substring_index('www.example.org', '.', -1)
    regexp_replace(s, 'l', '_')
    regexp_replace('2024-01-31', '(\\d+)-(\\d+)-(\\d+)', '$3/$2/$1')
    regexp_extract(s, '(\\w+), (\\w+)') || regexp_extract(s, '(\\w+), (\\w+)', 2) || regexp_extract(s, '(zzz)', 1)
    regexp_extract_all('a1 b22', '(\\d+)')
    array(s RLIKE 'Wor', s NOT RLIKE '^W', regexp_like(s, '(?i)world'), s || 'x' REGEXP 'dx$')
    array(s LIKE 'Hello%', s ILIKE '%WORLD', 'a_b' LIKE 'a\\_b', 'axb' LIKE 'a\\_b', s NOT LIKE '_', '5%' LIKE '5!%' ESCAPE '!')
    array(s LIKE ANY ('x%', 'H%'), s LIKE ALL ('x%', 'H%'))
    regexp_count(s, 'l') || regexp_substr(s, 'W.r')
    format_string('%s has %05d at %.2f', i, i, d)
    format_number(1234567.891, 2)
    ascii('A') || char(66)
    levenshtein('kitten', 'sitting')
    find_in_set('b', 'a,b,c')
    elt(2, 'a', 'b')
    md5(s) || sha1(s) || sha2(s, 256)
    base64(s) || CAST(unbase64('aGk=') AS STRING)
    hex(255) || hex('hi') || CAST(unhex('6869') AS STRING)
    conv('ff', 16, 10)
    mask('Ab-12')
    array(luhn_check('4111111111111111'), luhn_check('4111111111111112'), luhn_check('x'))
    url_encode('a b&c') || url_decode('a+b%26c')`),
  numbers: lines(`
    array(7 / 2, i / 2, d / 2)
    array(7 DIV 2, -7 DIV 2, -7 % 3, mod(7, -3), pmod(-7, 3))
    array(round(2.5), round(-2.5), round(m, 2))
    array(round(CAST(1.005 AS DOUBLE), 2), round(CAST(2.5 AS DOUBLE)), round(CAST(-0.285 AS DOUBLE), 2), round(d * 100, -2))
    round(1.0049999999999997D, 2)
    round(i) + round(1250, -2)
    round(big)
    round(4503599627370498D)
    array(7.5 DIV 2, 2 * i DIV -3 * 2, 1 + i DIV 2 DIV 2, big DIV 1)
    array(bround(2.5D), bround(3.5D))
    array(floor(d), ceil(d), floor(-m), ceiling(-m))
    abs(-m) + sign(-3)
    array(pow(2, 10), sqrt(16), exp(0), round(cbrt(27), 9))
    array(log(exp(1)), ln(0), log(2, 8), log10(1000), log2(-1))
    sqrt(-1)
    array(sin(0), cos(0), degrees(pi()), radians(180), atan2(0, 1))
    array(greatest(1, NULL, 3), least(i, 2, NULL))
    array(try_divide(1, 0), try_divide(i, 2))
    try_add(2147483647, i)
    array(5 & 3, 5 | 3, 5 ^ 3, ~5, shiftleft(1, 4), shiftright(i, 1), 1 + 4 ^ 3)
    10L * 2Y + 1S
    1.5BD + 1
    m * 2 + 0.001
    big + 1
    array(width_bucket(d, 0, 100, 10), width_bucket(-1, 0, 100, 10), width_bucket(100, 0, 100, 10))
    array(isnan(CAST('NaN' AS DOUBLE)), isnan(d), isnan(CAST(NULL AS DOUBLE)))
    nanvl(CAST('NaN' AS DOUBLE), 1.0D)`),
  casts: lines(`
    array(CAST(12.7 AS INT), CAST(d AS INT), CAST(-d AS INT), int(m), d::int)
    CAST(12345678901234567.9 AS BIGINT)
    array(CAST('42' AS INT), CAST(' 42 ' AS INT), try_cast('12.7' AS INT), try_cast('x' AS INT), try_cast('99999999999' AS INT))
    array(CAST(true AS INT), CAST(ts AS BIGINT), CAST(NULL AS INT))
    array(CAST(m AS DECIMAL(5, 2)), CAST('2.675' AS DECIMAL(5, 2)), CAST(2.675D AS DECIMAL(5, 2)), CAST(1.005D AS DECIMAL(5, 2)), CAST(i AS DECIMAL(5, 2)))
    CAST(big AS DECIMAL(20, 0))
    array(CAST('1e3' AS DOUBLE), double('1.5'), try_cast('1,5' AS DOUBLE))
    array(CAST('true' AS BOOLEAN), CAST('no' AS BOOLEAN), CAST(0 AS BOOLEAN), try_cast('maybe' AS BOOLEAN))
    array(string(i), string(d), string(m), string(true), string(day), string(ts), string(1.0D), string(0.5), string(nothing))
    CAST(CAST(ts AS TIMESTAMP_NTZ) AS STRING)
    CAST(words AS STRING)
    array(CAST('2024-02-29' AS DATE), CAST(ts AS DATE), date('2024-02-29 10:00:00'), try_cast('2023-02-29' AS DATE))
    array(CAST('2024-01-01T10:00:00+02:00' AS TIMESTAMP), CAST('2024-01-01T10:00:00Z' AS TIMESTAMP), CAST(day AS TIMESTAMP), CAST(86400 AS TIMESTAMP), timestamp('2024-01-01 10:00'))
    CAST(array('1', '2') AS ARRAY<INT>)
    CAST(NULL AS MAP<STRING, ARRAY<INT>>)
    array(i = '7', day > '2024-01-01', ts >= day, ts < '2024-03-10 08:00:00')
    array(ts > '2024-03-10T08:00:00+02:00', ts BETWEEN '2024-03-10T08:00:00+02:00' AND '2024-03-10T03:00:00-05:00', s > '2024-03-10T08:00:00+02:00')
    array(try_cast('2024-01-01 10:00:00-0330' AS TIMESTAMP), try_cast('2024-01-01 10:00:00 Europe/Paris' AS TIMESTAMP), try_cast('10:00 x' AS TIMESTAMP), to_timestamp('2024-01-01T10:00:00+02:00'))
    array(hour('2024-01-01T10:00:00+02:00'), hour(CAST('2024-01-01T10:00:00+02:00' AS TIMESTAMP_NTZ)))
    X'6869'`),
  nulls: lines(`
    coalesce(nothing, s) || nvl(nothing, 'a') || ifnull(nothing, 'b') || nvl2(nothing, 'c', 'd')
    nullif(i, 7)
    array(nothing <=> NULL, s <=> nothing, NOT s <=> s, nothing IS DISTINCT FROM s, isnull(nothing), isnotnull(nothing))
    array(i IN (1, NULL), i NOT IN (1, 2), i BETWEEN 1 AND 7, NULL AND false, NULL OR true, !(i == 7))
    if(nothing = 'a', 1, 2)
    CASE i WHEN 7 THEN 'seven' ELSE 'other' END || CASE WHEN i > 9 THEN 'big' WHEN i > 5 THEN 'mid' END
    zeroifnull(nullifzero(0))`),
  dates: lines(`
    array(year(ts), quarter(ts), month(ts), day(ts), dayofmonth(day), dayofyear(ts), weekofyear(day), year('2020-05-05'))
    array(dayofweek(ts), weekday(ts), dayofweek(day))
    array(hour(ts), minute(ts), second(ts), hour(day))
    array(extract(YEAR FROM ts), extract(DOW FROM ts), date_part('month', day), extract(WEEK FROM ts))
    extract(SECOND FROM ts)
    dayname(day) || monthname(day)
    date_format(ts, "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'")
    date_format(day, 'EEEE, d MMMM yy') || date_format(ts, ' h:mm a E MMM D')
    array(to_date('2024-02-03'), to_date('03/02/2024', 'dd/MM/yyyy'), to_date(ts))
    array(to_timestamp('2024-02-03 04:05:06'), to_timestamp('3.2.2024 04:05', 'd.M.yyyy HH:mm'), try_to_timestamp('x'), try_to_timestamp('x', 'yyyy'))
    to_timestamp('2024-02-03T04:05:06.789+01:00', "yyyy-MM-dd'T'HH:mm:ss.SSSXXX")
    array(unix_timestamp(ts), unix_timestamp('2024-01-01', 'yyyy-MM-dd'), unix_seconds(ts), unix_millis(ts), unix_micros(ts), unix_date(day))
    from_unixtime(86400) || from_unixtime(1700000000, ' yyyy/MM')
    array(timestamp_seconds(1700000000), timestamp_seconds(1.5), timestamp_millis(1500), timestamp_micros(1))
    array(date_add(day, 30), date_sub(day, 31), day + 1, add_months(day, 1), last_day(ts), next_day(day, 'Mon'), next_day(day, 'WE'))
    array(datediff(ts, day), datediff('2024-01-01', '2024-01-03'))
    array(months_between(DATE '2024-02-29', day), months_between(ts, day))
    array(timestampdiff(HOUR, day, ts), timestampdiff(MONTH, day, ts), timestampdiff(DAY, ts, day), datediff(MINUTE, day, ts))
    array(timestampadd(MINUTE, 90, ts), dateadd(MONTH, 1, ts))
    array(day + INTERVAL 1 MONTH, day - INTERVAL '2' DAY, day + INTERVAL 1 YEAR - INTERVAL 1 DAY)
    array(ts + INTERVAL 1 DAY 2 HOURS, ts - INTERVAL '90 minutes', day + INTERVAL 1 HOUR, ts + INTERVAL '1 02:30' DAY TO MINUTE, ts + i * INTERVAL 1 SECOND)
    ts + make_interval(0, 1, 0, i)
    array(date_trunc('hour', ts), date_trunc('MONTH', day), date_trunc('week', ts), date_trunc('YYYY', ts))
    array(trunc(day, 'MM'), trunc(ts, 'year'))
    array(from_utc_timestamp(ts, 'America/New_York'), from_utc_timestamp(ts - INTERVAL 1 HOUR, 'America/New_York'), to_utc_timestamp(ts, 'Asia/Kolkata'))
    array(to_date('24/12/99', 'dd/MM/yy'), try_cast('1/2/3' AS DATE), try_cast('2024/01/02' AS TIMESTAMP))
    make_date(2024, 2, i)
    make_timestamp(2024, 2, 3, 4, 5, 6.5)
    TIMESTAMP_NTZ '2024-01-01 10:00:00'
    array(current_date() = to_date(current_timestamp()), current_timestamp > ts, current_date > day)`),
  collections: lines(`
    array(xs[0], xs[i - 6], element_at(xs, 1), element_at(xs, -1), try_element_at(xs, 9), get(xs, 9))
    array(size(xs), size(kv), size(array()), cardinality(words))
    array(array_contains(xs, 1), array_contains(xs, 9), array_contains(words, 'z'))
    array(array_position(xs, 1), array_position(xs, 9), array_max(xs), array_min(xs))
    array(array_distinct(xs), array_compact(xs), array_remove(xs, 3))
    array(sort_array(xs), sort_array(xs, false), array_sort(xs), reverse(xs))
    array(array_union(xs, array(5, 1)), array_intersect(xs, array(1, 3)), array_except(xs, array(1)))
    array(concat(xs, array(9)), array_append(xs, 9), array_prepend(xs, 9), slice(xs, 2, 2), slice(xs, -2, 2), array_repeat(i, 2))
    flatten(array(array(1), array(2, 3)))
    array_join(words, '+') || array_join(xs, ',') || array_join(xs, ',', '?')
    arrays_overlap(words, array('a'))
    array(sequence(1, 3), sequence(3, 1), sequence(0, i, 3))
    sequence(day, day + 2)
    array(transform(xs, x -> x + i), transform(xs, (x, n) -> x * n), filter(xs, x -> x > 1), filter(xs, (x, n) -> n < 1))
    transform(array(1.26D, 2.5D), x -> CAST(round(x, 1) * 10 AS INT))
    array(exists(words, w -> w = 'a'), forall(words, w -> w = 'a'))
    aggregate(array(1, 2, 3), 0, (sum, x) -> sum + x, sum -> sum * 10)
    zip_with(array(1, 2), array(10, 20), (a, b) -> a + b)
    split(s, ', ')[1]
    array(kv['a'], kv['z'], element_at(kv, 'b'), kv[words[0]], map(1, 5)[1])
    array(map_keys(kv), map_keys(map_concat(kv, map('c', 3))))
    map_values(kv)
    map_from_arrays(words, array(1, 2))
    map_entries(kv)
    map_contains_key(kv, 'a')
    map_filter(transform_values(kv, (k, v) -> v * 10), (k, v) -> v > 10)
    str_to_map('a:1,b:2')
    st.y.z || st['x'] || sample.st.x
    struct(i, s AS text, 1 + 1)
    named_struct('a', i).a`),
  json: lines(`
    array(get_json_object(doc, '$.a.b[1]'), get_json_object(doc, '$.s'), get_json_object(doc, '$.n'), get_json_object(doc, '$.t'))
    array(get_json_object(doc, '$.a'), get_json_object(doc, '$.missing'), get_json_object('{broken', '$.a'), get_json_object(doc, "$['k k']"))
    get_json_object('[{"a": 1}, {"a": 2}]', '$[*].a')
    from_json(doc, 'a STRUCT<b: ARRAY<INT>>, n DOUBLE, t BOOLEAN, missing STRING')
    from_json(doc, 'n STRING, t STRING, z STRING, a STRING')
    from_json('{broken', 'a INT').a
    from_json('{"t": "2024-01-01T10:00:00+02:00", "d": "2024-01-02"}', 't TIMESTAMP, d DATE')
    from_json('[1, 2]', 'array<int>')
    from_json('{"a": "x"}', 'map<string, string>')
    to_json(named_struct('a', i, 'b', nothing, 'c', words, 'd', day, 'e', d))
    to_json(kv) || to_json(xs)
    array(json_array_length('[1, [2, 3]]'), json_array_length('{}'))
    json_object_keys(doc)`),
};

/** Queries over `sales`. Each has one order. */
export const SALES = `CREATE OR REPLACE TEMPORARY VIEW sales AS SELECT * FROM VALUES
  (1, 'north', 'tea', 10.50, DATE '2024-01-01', array('a', 'b')), (2, 'north', 'jam', 4.25, DATE '2024-01-02', array()),
  (3, 'south', 'tea', NULL, DATE '2024-01-02', array('c')), (4, 'south', 'tea', 7.00, DATE '2024-01-05', NULL),
  (5, NULL, 'jam', 7.00, DATE '2024-02-01', array('a')) AS t(id, region, item, amount, day, labels)`;

const queries = lines(`
  SELECT region FROM sales ORDER BY region, id
  SELECT amount FROM sales ORDER BY amount DESC
  SELECT region FROM sales ORDER BY region NULLS LAST LIMIT 2 OFFSET 3
  SELECT * EXCEPT (labels, day) FROM sales WHERE id = 1
  SELECT \`id\` AS \`the id\`, item end, amount AS order, 1 rows FROM sales s WHERE s.id = 2
  SELECT id + 1 AS next, next * 2 AS twice FROM sales WHERE id = 1
  SELECT count(*), count(amount), sum(amount), min(day), max(item) FROM sales
  SELECT count(DISTINCT region, item) AS a, count_if(amount > 5) AS b, count(*) FILTER (WHERE item = 'tea') AS c, sum(id) AS d FROM sales
  SELECT count_if(id > 0) AS a, sum(id) AS b, collect_list(id) AS c FROM sales WHERE id > 9
  SELECT round(avg(id), 3) AS a, round(stddev(id), 6) AS b, round(var_pop(id), 6) AS c, round(corr(id, amount), 6) AS d FROM sales
  SELECT round(skewness(amount), 6) AS a, round(kurtosis(amount), 6) AS b FROM sales
  SELECT median(amount) AS a, percentile(id, 0.3) AS b, percentile_approx(id, 0.5) AS c, percentile(id, array(0.25, 0.5)) AS d, mode(item) AS e FROM sales
  SELECT percentile_cont(0.25) WITHIN GROUP (ORDER BY id) AS a, approx_count_distinct(item) AS b FROM sales
  SELECT max_by(region, id) AS a, min_by(item, day) AS b, bool_or(id > 4) AS c, every(id > 1) AS d, any(id = 2) AS e FROM sales
  SELECT sort_array(collect_list(region)) AS a, sort_array(collect_set(region)) AS b FROM sales
  SELECT listagg(item, '/') WITHIN GROUP (ORDER BY id DESC) AS a FROM sales
  SELECT first(amount, true) AS a, any_value(item) AS b FROM sales WHERE region = 'south'
  SELECT region, sum(amount) AS total FROM sales GROUP BY ALL HAVING total > 5 ORDER BY ALL
  SELECT upper(item) AS name, CAST(sum(amount) AS INT) AS n FROM sales GROUP BY 1 ORDER BY name
  SELECT CAST(amount AS INT) AS whole, round(amount) AS near, count(*) AS n FROM sales GROUP BY CAST(amount AS INT), round(amount) ORDER BY 1
  SELECT item, count(*) AS n, grouping(item) AS g FROM sales GROUP BY item WITH ROLLUP ORDER BY 1
  SELECT region, item, count(*) AS n FROM sales GROUP BY GROUPING SETS ((region), (item)) ORDER BY 1, 2, 3
  SELECT id, row_number() OVER w AS a, rank() OVER (ORDER BY amount) AS b, dense_rank() OVER (ORDER BY amount DESC) AS c FROM sales WINDOW w AS (PARTITION BY item ORDER BY day, id) ORDER BY id
  SELECT id, percent_rank() OVER (ORDER BY amount) AS a, cume_dist() OVER (ORDER BY amount) AS b, ntile(2) OVER (ORDER BY id) AS c FROM sales ORDER BY id
  SELECT id, lag(amount) OVER (ORDER BY id) AS a, lead(id, 2, -1) OVER (ORDER BY id) AS b, lag(amount) IGNORE NULLS OVER (ORDER BY id) AS c FROM sales ORDER BY id
  SELECT id, last(amount, true) OVER (ORDER BY id) AS a, first_value(item) OVER (PARTITION BY region ORDER BY id) AS b FROM sales ORDER BY id
  SELECT id, sum(amount) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW) AS a, CAST(round(avg(id) OVER (ORDER BY id), 1) AS INT) AS b FROM sales ORDER BY id
  SELECT id, count(*) OVER (ORDER BY CAST(day AS TIMESTAMP) RANGE BETWEEN INTERVAL 1 DAY PRECEDING AND CURRENT ROW) AS n FROM sales ORDER BY id
  SELECT id, collect_list(region) OVER (ORDER BY id) AS a FROM sales ORDER BY id
  SELECT id FROM sales QUALIFY row_number() OVER (PARTITION BY item ORDER BY id DESC) = 1 ORDER BY id
  SELECT a.id FROM sales a LEFT ANTI JOIN sales b ON a.id = b.id + 1
  SELECT a.id FROM sales a LEFT SEMI JOIN sales b ON a.amount <=> b.amount AND a.id < b.id
  SELECT /*+ BROADCAST(b) */ item, a.id, b.id AS other FROM sales a JOIN sales b USING (item) WHERE a.id + 1 = b.id
  SELECT id FROM sales s WHERE EXISTS (SELECT 1 FROM sales t WHERE t.id = s.id + 4) OR id IN (SELECT max(id) FROM sales) ORDER BY id
  SELECT id, (SELECT CAST(round(max(t.amount)) AS INT) FROM sales t WHERE t.item = s.item) AS top FROM sales s ORDER BY id
  WITH a(n) AS (SELECT id FROM sales), b AS (SELECT n FROM a WHERE n > 3) SELECT n FROM a MINUS SELECT n FROM b ORDER BY n
  WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r WHERE n < 3) SELECT n FROM r ORDER BY n
  SELECT item FROM sales INTERSECT SELECT 'tea' UNION SELECT 'pie' ORDER BY item
  SELECT id, explode(labels) FROM sales ORDER BY 1, 2
  SELECT id, explode_outer(labels) AS label FROM sales ORDER BY 1, 2
  SELECT posexplode(labels) FROM sales WHERE id = 1
  SELECT id, label FROM sales LATERAL VIEW explode(labels) l AS label WHERE label <> 'b' ORDER BY id
  SELECT id, n, label FROM sales LATERAL VIEW OUTER posexplode(labels) l AS n, label ORDER BY id, n
  SELECT explode(map('a', 1, 'b', 2))
  SELECT * FROM explode(array(1, 2))
  SELECT inline(array(named_struct('a', 1, 'b', 'x')))
  SELECT stack(2, 'a', 1, 'b', 2) AS (name, n)
  SELECT json_tuple('{"a": 1, "b": "x"}', 'a', 'b') AS (a, b)
  SELECT st.* FROM (SELECT struct(id, item) AS st FROM sales WHERE id = 1)
  SELECT to_json(struct(*)) AS doc FROM (SELECT id, item FROM sales WHERE id = 1)
  SELECT * FROM (SELECT region, item, amount FROM sales) PIVOT (sum(amount) FOR item IN ('tea', 'jam' AS preserve)) ORDER BY region
  SELECT * FROM (SELECT 1 AS id, 2 AS a, 3 AS b) UNPIVOT (n FOR name IN (a, b)) ORDER BY name
  SELECT id, id * 2 AS twice FROM range(1, 7, 2)
  SELECT n FROM range(2) AS t(n)
  VALUES (1, 'a'), (2, 'b')
  SELECT * FROM VALUES 1, 2 AS t(n)
  SELECT DISTINCT item FROM sales ORDER BY item
  SELECT id FROM sales DISTRIBUTE BY item SORT BY id LIMIT 0
  SELECT count(*) AS n FROM sales TABLESAMPLE (100 PERCENT)
  SELECT CAST(max(amount) * 1.1 AS INT) AS a, CAST(avg(id) AS BIGINT) AS b, CAST(max(day) AS TIMESTAMP) AS c, string(max(id)) AS d, CAST(avg(id * 0.335D) AS DECIMAL(5, 2)) AS e, reverse(max(item)) AS f, hour(max(day)) AS g FROM sales
  SELECT id * 1.7D AS x, CAST(x AS INT) AS a, round(x, 1) AS b, try_cast(CAST(x AS STRING) AS INT) AS c FROM sales WHERE id = 1
  SELECT max(day) + INTERVAL 1 DAY AS a, size(collect_list(id)) AS b, concat_ws(',', sort_array(collect_set(item))) AS c FROM sales
  SELECT desc, end, order FROM (SELECT 2 AS end, 3 AS order, 4 AS desc) t WHERE desc > 1 AND order = 3 ORDER BY end DESC
  SELECT item FROM sales ORDER BY ALL DESC
  SELECT to_json(struct(*)) AS doc FROM (SELECT * EXCEPT (c) FROM (SELECT 1 a, 2 k, 3 j) FULL JOIN (SELECT 4 b, 2 k, 5 c) USING (k) JOIN (SELECT 3 j, 6 d) USING (j))
  SELECT to_json(struct(*)) AS doc FROM (SELECT * FROM (SELECT 1 a, 2 k) LEFT ANTI JOIN (SELECT 3 k) USING (k))
  SELECT * FROM (SELECT 1 k) JOIN (SELECT 1 k) USING (k)
  SELECT to_json(struct(*)) AS doc FROM (SELECT l.*, 0 AS z FROM (SELECT 1 a, 2 j, 3 k) AS l LEFT JOIN (SELECT 4 b, 3 k, 2 j) r USING (k, j))
  SELECT to_json(struct(*)) AS doc FROM (SELECT r.* FROM (SELECT 1 a, 2 k) l JOIN (SELECT 4 b, 2 k) r USING (k))
  SELECT current_catalog() AS a, current_schema() AS b`);

/** Every case as a query, by the text that names it. */
export const cases = [
  ...Object.values(expressions)
    .flat()
    .map((text) => [text, `SELECT ${text} AS value FROM ${SAMPLE}`]),
  ...queries.map((text) => [text, text]),
];

export const FAILS = Symbol("an error");

/** What docs/sql.md lists as different: an expression, its value on Spark, and its value on DuckDB. */
export const differences = [
  ["i / 0", FAILS, null],
  ["xs[9]", FAILS, null],
  ["1.00 / 3", 0.333333, 1 / 3],
  ["CAST(123456789012.1234 AS DECIMAL(16, 4)) * 1234567.1234 > 0", true, FAILS],
  ["string(i) + 1", 8, FAILS],
  ["try_cast('1e3' AS INT)", null, 1000],
  ["string(1e10)", "1.0E10", "10000000000.0"],
  ["string(kv)", "{a -> 1, b -> 2}", "{a=1, b=2}"],
  ["string(day - DATE '2024-01-01')", "INTERVAL '30' DAY", "30"],
  ["string(INTERVAL 1 DAY + day)", "2024-02-01", "2024-02-01 00:00:00"],
  ["hour(from_utc_timestamp(ts, '+02:00'))", 9, FAILS],
  ["date_format(ts, 'Q')", "1", FAILS],
  ["to_json(struct(ts))", '{"ts":"2024-03-10T07:08:09.123Z"}', '{"ts":"2024-03-10 07:08:09.123456"}'],
  [`from_json('{"a": "1"}', 'a INT').a`, null, 1],
  ["from_json('{broken', 'a INT')", { a: null }, null],
  ["s RLIKE 'H(?=e)'", true, FAILS],
  ["upper('ß')", "SS", "ẞ"],
  ["typeof(s)", "string", "VARCHAR"],
  ["array(st).x", [1], FAILS],
  ["soundex('Robert')", "R163", FAILS],
];
