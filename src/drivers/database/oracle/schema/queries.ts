// `owner` is a literal. A LONG, such as a default, may be selected but not used in any other way.
import { isOwnTable } from "../catalog.ts";

const SOURCE_TYPES = "'FUNCTION', 'PROCEDURE', 'PACKAGE', 'PACKAGE BODY', 'TRIGGER'";

export const queriesFor = (owner: string) => ({
  tables: `SELECT t.table_name, t.duration, t.iot_type FROM all_tables t WHERE t.owner = ${owner} AND ${isOwnTable("t")}`,

  columns: `SELECT c.table_name, c.column_name, c.data_default, c.virtual_column, c.default_on_null, c.hidden_column, i.generation_type
  FROM all_tab_cols c LEFT JOIN all_tab_identity_cols i
    ON i.owner = c.owner AND i.table_name = c.table_name AND i.column_name = c.column_name
  WHERE c.owner = ${owner} AND c.user_generated = 'YES' ORDER BY c.column_id`,

  comments: `SELECT table_name, column_name, comments FROM all_col_comments WHERE owner = ${owner} AND comments IS NOT NULL
  UNION ALL SELECT table_name, NULL, comments FROM all_tab_comments WHERE owner = ${owner} AND comments IS NOT NULL`,

  constraints: `SELECT k.table_name, k.constraint_name, k.constraint_type, k.generated, k.status, k.validated, k.deferrable, k.deferred,
    k.search_condition, c.column_name
  FROM all_constraints k LEFT JOIN all_cons_columns c
    ON c.owner = k.owner AND c.constraint_name = k.constraint_name AND k.constraint_type IN ('P', 'U')
  WHERE k.owner = ${owner} AND k.constraint_type IN ('P', 'U', 'C', 'R') ORDER BY k.constraint_name, c.position`,

  indexes: `SELECT i.table_name, i.index_name, i.uniqueness, i.index_type, c.column_name, c.descend, e.column_expression
  FROM all_indexes i INNER JOIN all_ind_columns c ON c.index_owner = i.owner AND c.index_name = i.index_name
  LEFT JOIN all_ind_expressions e ON e.index_owner = c.index_owner AND e.index_name = c.index_name AND e.column_position = c.column_position
  WHERE i.owner = ${owner} AND i.table_owner = i.owner AND (i.index_type LIKE '%NORMAL%' OR i.index_type LIKE '%BITMAP')
    AND NOT EXISTS (SELECT 1 FROM all_constraints k WHERE k.owner = i.owner AND k.index_name = i.index_name)
  ORDER BY i.index_name, c.column_position`,

  views: `SELECT view_name, text FROM all_views WHERE owner = ${owner}`,

  sources: `SELECT s.type, s.name, t.table_name, t.status, s.text
  FROM all_source s LEFT JOIN all_triggers t ON t.owner = s.owner AND t.trigger_name = s.name AND s.type = 'TRIGGER'
  WHERE s.owner = ${owner} AND s.type IN (${SOURCE_TYPES}) AND s.name NOT LIKE 'BIN$%' ORDER BY s.name, s.type, s.line`,

  sequences: `SELECT sequence_name, increment_by, min_value, max_value, cycle_flag, cache_size FROM all_sequences
  WHERE sequence_owner = ${owner} AND sequence_name NOT LIKE 'ISEQ$$%'`,

  synonyms: `SELECT synonym_name, table_owner, table_name, db_link FROM all_synonyms WHERE owner = ${owner}`,

  grants: `SELECT table_name, privilege, grantee, grantable FROM all_tab_privs WHERE table_schema = ${owner}`,

  unread: {
    "object types": `all_types WHERE owner = ${owner}`,
    "materialized views": `all_mviews WHERE owner = ${owner}`,
    partitions: `all_part_tables WHERE owner = ${owner}`,
    "external tables' sources": `all_external_tables WHERE owner = ${owner}`,
    "domain indexes": `all_indexes WHERE owner = ${owner} AND index_type LIKE '%DOMAIN'`,
    "row policies": `all_policies WHERE object_owner = ${owner}`,
    "jobs, links, clusters or Java objects": `all_objects WHERE owner = ${owner}
    AND (object_type IN ('JOB', 'DATABASE LINK', 'CLUSTER') OR object_type LIKE 'JAVA%')`,
  },
});
