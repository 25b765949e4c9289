-- For H2 and PostgreSQL alike. Once released this file never changes: add V2 beside it.
-- No column is a LOB, since reading one makes H2's file grow.

create table topic_offsets (
  topic varchar not null,
  topic_id varchar not null,
  topic_partition integer not null,
  next_offset bigint not null,
  primary key (topic, topic_id, topic_partition)
);

create sequence audit_ids;

create table audit (
  id bigint primary key,
  ts timestamp with time zone not null,
  action varchar not null,
  changed_by varchar,
  comment varchar,
  limit_id varchar,
  portfolio varchar,
  incident_id varchar,
  entry varchar not null,
  request_id varchar,
  topic_id varchar not null
);
create index audit_by_time on audit (ts desc);
create index audit_by_limit on audit (limit_id, id);
create index audit_by_incident on audit (incident_id, id);

create table incidents (
  opening_entry bigint primary key,
  incident_id varchar not null,
  portfolio varchar not null,
  limit_id varchar not null,
  slice varchar,
  measure varchar,
  cause varchar,
  opened_at timestamp with time zone not null,
  opening_value double precision,
  threshold double precision,
  acknowledged_by varchar,
  acknowledged_at timestamp with time zone,
  closing_entry bigint,
  closed_at timestamp with time zone,
  closing_cause varchar,
  peak_utilisation double precision
);
create index incidents_by_id on incidents (incident_id);
create index incidents_by_time on incidents (opened_at desc);

create table portfolio_minutes (
  portfolio varchar not null,
  ts timestamp with time zone not null,
  in_doubt boolean not null,
  flags varchar not null,
  threshold double precision,
  fills integer not null,
  last_filled varchar,
  oamlr double precision,
  var double precision,
  lvar double precision,
  transaction_cost double precision,
  historical_var double precision,
  historical_es double precision,
  unwind_loss double precision,
  gross_exposure double precision,
  net_exposure double precision,
  max_liquidation_days double precision,
  economic_capital double precision,
  nav double precision,
  day_pnl double precision,
  primary key (portfolio, ts)
);

create table portfolio_days (
  portfolio varchar not null,
  trading_date date not null,
  ts timestamp with time zone not null,
  in_doubt boolean not null,
  threshold double precision,
  high_oamlr double precision,
  oamlr double precision,
  var double precision,
  lvar double precision,
  transaction_cost double precision,
  historical_var double precision,
  historical_es double precision,
  unwind_loss double precision,
  gross_exposure double precision,
  net_exposure double precision,
  max_liquidation_days double precision,
  economic_capital double precision,
  nav double precision,
  day_pnl double precision,
  primary key (portfolio, trading_date)
);

create table limit_minutes (
  portfolio varchar not null,
  ts timestamp with time zone not null,
  limit_id varchar not null,
  slice varchar,
  state varchar not null,
  flags varchar not null,
  measured double precision,
  threshold double precision,
  utilisation double precision,
  primary key (portfolio, ts, limit_id)
);

create table limit_peaks (
  portfolio varchar not null,
  trading_date date not null,
  limit_id varchar not null,
  ts timestamp with time zone not null,
  slice varchar,
  state varchar not null,
  measured double precision,
  threshold double precision,
  utilisation double precision not null,
  primary key (portfolio, trading_date, limit_id)
);

create table backtest_days (
  portfolio varchar not null,
  trading_date date not null,
  loss double precision,
  liquidation_loss double precision,
  untested varchar,
  var double precision,
  historical_var double precision,
  oamlr double precision,
  primary key (portfolio, trading_date)
);

create table stored_times (
  portfolio varchar not null,
  nanos bigint not null,
  occasion varchar not null,
  ts timestamp with time zone not null,
  trading_date date not null,
  -- The earliest time for which it answers: its own, or its incident's.
  answers_from bigint not null,
  risk varchar,
  primary key (portfolio, nanos, occasion)
);

create table positions (
  portfolio varchar not null,
  nanos bigint not null,
  occasion varchar not null,
  page integer not null,
  line integer not null,
  symbol varchar not null,
  quantity double precision,
  price double precision,
  market_value double precision,
  liquidation_days double precision,
  var double precision,
  oamlr double precision,
  contribution double precision,
  primary key (portfolio, nanos, occasion, page, line)
);

create table stored_parts (
  portfolio varchar not null,
  nanos bigint not null,
  occasion varchar not null,
  content varchar not null,
  page integer not null,
  gzip bytea not null,
  primary key (portfolio, nanos, occasion, content, page)
);

create table stored_market (
  digest varchar primary key,
  content bytea not null
);

-- Apart from the content, which is large and never changes.
create table stored_market_uses (
  digest varchar primary key,
  nanos bigint not null
);
