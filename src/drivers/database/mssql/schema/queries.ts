// Each row of the first queries begins with a schema and a name.
import { OBJECTS } from "../catalog.ts";
import { TYPE_FIELDS } from "../types.ts";

export const COLUMNS = `SELECT s.name, o.name, c.name, SCHEMA_NAME(t.schema_id), t.name, c.collation_name,
    d.definition, CASE WHEN d.is_system_named = 0 THEN d.name END, m.definition, m.is_persisted,
    CAST(i.seed_value AS nvarchar(40)) + N', ' + CAST(i.increment_value AS nvarchar(40)), c.is_sparse, c.is_rowguidcol
  FROM ${OBJECTS} INNER JOIN sys.columns AS c ON c.object_id = o.object_id
  LEFT JOIN sys.types AS t ON t.user_type_id = c.user_type_id AND t.is_user_defined = 1
  LEFT JOIN sys.default_constraints AS d ON d.object_id = c.default_object_id
  LEFT JOIN sys.computed_columns AS m ON m.object_id = c.object_id AND m.column_id = c.column_id
  LEFT JOIN sys.identity_columns AS i ON i.object_id = c.object_id AND i.column_id = c.column_id
  WHERE o.type = 'U'`;

export const INDEXES = `SELECT s.name, o.name, i.name, RTRIM(y.type), y.is_system_named, i.is_unique, i.type, i.filter_definition,
    i.is_disabled, i.ignore_dup_key, COL_NAME(k.object_id, k.column_id), k.is_descending_key, k.is_included_column
  FROM ${OBJECTS} INNER JOIN sys.indexes AS i ON i.object_id = o.object_id AND i.type IN (1, 2) AND i.is_hypothetical = 0
  INNER JOIN sys.index_columns AS k ON k.object_id = i.object_id AND k.index_id = i.index_id
    AND (k.key_ordinal > 0 OR k.is_included_column = 1)
  LEFT JOIN sys.key_constraints AS y ON y.parent_object_id = i.object_id AND y.unique_index_id = i.index_id
  WHERE o.type = 'U' ORDER BY o.object_id, i.index_id, k.key_ordinal, k.index_column_id`;

/** Those without a definition are foreign keys. */
export const CONSTRAINTS = `SELECT s.name, o.name, k.name, k.is_system_named, k.is_disabled, k.definition
  FROM ${OBJECTS} INNER JOIN sys.check_constraints AS k ON k.parent_object_id = o.object_id WHERE o.type = 'U'
  UNION ALL SELECT s.name, o.name, f.name, f.is_system_named, f.is_disabled, NULL
  FROM ${OBJECTS} INNER JOIN sys.foreign_keys AS f ON f.parent_object_id = o.object_id`;

export const MODULES = `SELECT s.name, o.name, RTRIM(o.type), m.definition, OBJECT_NAME(NULLIF(o.parent_object_id, 0)), t.is_disabled
  FROM ${OBJECTS} INNER JOIN sys.sql_modules AS m ON m.object_id = o.object_id
  LEFT JOIN sys.triggers AS t ON t.object_id = o.object_id
  WHERE o.type IN ('V', 'P', 'FN', 'IF', 'TF', 'TR') AND m.definition IS NOT NULL`;

export const SEQUENCES = `SELECT SCHEMA_NAME(schema_id), name, TYPE_NAME(system_type_id), q.precision, CAST(start_value AS nvarchar(40)),
    CAST(q.increment AS nvarchar(40)), CAST(minimum_value AS nvarchar(40)), CAST(maximum_value AS nvarchar(40)), is_cycling
  FROM sys.sequences AS q`;

export const ALIASES = `SELECT SCHEMA_NAME(c.schema_id), c.name, c.is_nullable, ${TYPE_FIELDS}
  FROM sys.types AS c WHERE c.is_user_defined = 1 AND c.is_table_type = 0 AND c.is_assembly_type = 0`;

export const SYNONYMS = "SELECT SCHEMA_NAME(schema_id), name, base_object_name FROM sys.synonyms";

const IS_COMMENT = "p.class = 1 AND p.name = 'MS_Description' AND o.type = 'U'";

export const COMMENTS = `SELECT s.name, o.name, COL_NAME(p.major_id, p.minor_id), CAST(p.value AS nvarchar(4000))
  FROM ${OBJECTS} INNER JOIN sys.extended_properties AS p ON p.major_id = o.object_id WHERE ${IS_COMMENT}`;

export const GRANTS = `SELECT s.name, o.name, p.state, p.permission_name, COL_NAME(p.major_id, p.minor_id), USER_NAME(p.grantee_principal_id)
  FROM ${OBJECTS} INNER JOIN sys.database_permissions AS p ON p.major_id = o.object_id AND p.class = 1 WHERE o.type <> 'U'`;

export const UNREAD = {
  "encrypted or hidden definitions": `${OBJECTS} INNER JOIN sys.sql_modules AS m ON m.object_id = o.object_id WHERE m.definition IS NULL`,
  "columnstore, XML, spatial or hash indexes": `${OBJECTS} INNER JOIN sys.indexes AS i ON i.object_id = o.object_id WHERE i.type > 2`,
  "indexes of views": `${OBJECTS} INNER JOIN sys.indexes AS i ON i.object_id = o.object_id WHERE o.type = 'V'`,
  "full-text indexes": "sys.fulltext_indexes",
  "table types": "sys.table_types",
  "XML schema collections": "sys.xml_schema_collections WHERE xml_collection_id > 1",
  "CLR objects": "sys.assemblies WHERE is_user_defined = 1",
  "partition functions": "sys.partition_functions",
  "system-versioned or memory-optimized tables":
    "sys.tables WHERE temporal_type > 0 OR is_memory_optimized = 1",
  "masked columns": "sys.masked_columns",
  "security policies": "sys.security_policies",
  "database triggers": "sys.triggers WHERE parent_class = 0",
  "rules or bound defaults": "sys.objects WHERE type IN ('R', 'D') AND parent_object_id = 0",
  "other extended properties": `sys.extended_properties AS p LEFT JOIN sys.objects AS o ON p.class = 1 AND o.object_id = p.major_id
    WHERE o.object_id IS NULL OR NOT (${IS_COMMENT})`,
};
