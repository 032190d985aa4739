// Model-written answers to the catalogue queries of SQL Server and Oracle, after their manuals. No server gave them.
// A line is a row, `{{ OLD => NEW }}` is what two versions have in a place, and a query takes the first pattern that fits.

const MSSQL = [
  [/COUNT\(\*\)/, "0|0\n1|2"],
  [/SCHEMA_NAME\(\) FROM/, "dbo|dbo\n{{ => sales|dbo}}"],
  [/RTRIM\(o.type\) FROM/, "dbo|item|U\ndbo|{{stale => fresh}}|U\ndbo|kinds|U\n{{ => sales|order|U}}"],
  [
    /generated_always_type/,
    `dbo|item|id|false|0|true|false|0|int|56|4|10|0
    dbo|item|name|{{true => false}}|1|false|false|0|nvarchar|231|{{20 => 80}}|0|0|Latin1_General_CI_AS|1252
    dbo|item|{{was => now}}|true|0|false|false|0|uniqueidentifier|36|16|0|0
    dbo|item|made|true|1|false|false|0|datetime|61|8|23|3
    dbo|item|twice|true|0|false|true|0|int|56|4|10|0
    {{dbo|item|spare|true|1|false|false|0|int|56|4|10|0 => dbo|item|code|true|0|false|false|0|int|56|4|10|0}}
    dbo|{{stale => fresh}}|id|false|0|false|false|0|int|56|4|10|0
    {{ => sales|order|id|false|0|true|false|0|int|56|4|10|0}}
    {{ => sales|order|item|true|0|false|false|0|int|56|4|10|0}}
    ${`bit|104|1|1|0 tinyint|48|1|3|0 bigint|127|8|19|0 money|60|8|19|4 decimal|106|9|10|2 numeric|108|17|38|30 real|59|4|24|0 float|62|8|53|0
      date|40|3|10|0 time|41|5|16|7 datetime|61|8|23|3 smalldatetime|58|4|16|0 datetime2|42|8|27|7 datetimeoffset|43|10|34|7
      char|175|3|0|0|Latin1_General_CI_AS|1252 varchar|167|-1|0|0|Latin1_General_100_CI_AS_SC_UTF8|65001 text|35|16|0|0|Latin1_General_CI_AS|1252
      nvarchar|231|-1|0|0 nchar|239|6|0|0 ntext|99|16|0|0 binary|173|2|0|0 varbinary|165|-1|0|0 image|34|16|0|0 timestamp|189|8|0|0
      geography|240|-1|0|0 uniqueidentifier|36|16|0|0 xml|241|-1|0|0 sql_variant|98|8016|0|0`
      .split(/\s+/)
      .map((type) => `dbo|kinds|${type.split("|")[0]}|true|0|false|false|0|${type}`)
      .join("\n")}`,
  ],
  [/has_filter/, "dbo|item|PK__item|true|false|false|id"],
  [/referential_action/, "{{ => sales|order|to_item|dbo|item|SET_NULL|CASCADE|item|id}}"],
  [
    /seed_value/,
    `dbo|item|id||||||||1, 1
    dbo|item|name|||Latin1_General_CI_AS|{{(N'a') => (N'b')}}|{{ => name_default}}
    dbo|item|{{was => now}}|||||||||{{ => true}}|{{true => }}
    dbo|item|made||||{{(getdate()) => }}|{{made_default => }}
    dbo|item|twice||||||([id]*({{2 => 3}}))|true
    {{dbo|item|spare||||((0)) => dbo|item|code|dbo|number}}
    {{ => sales|order|id||||||||10, 5}}`,
  ],
  [
    /ignore_dup_key/,
    `dbo|item|PK__item|PK|true|true|1||false|false|id|false|false
    dbo|item|by_name|||{{false => true}}|2|{{ => ([name] IS NOT NULL)}}|false|false|name|true|false
    dbo|item|by_name|||{{false => true}}|2||false|false|made|false|true
    dbo|item|{{old_key => new_key}}|UQ|false|true|2||false|true|id|true|false
    {{ => sales|order|resting|||false|1||true|false|id|false|false}}
    {{ => sales|order|order_key|PK|false|true|2||false|false|id|false|false}}`,
  ],
  [
    /check_constraints/,
    "dbo|item|positive|false|{{false => true}}|([id]>(0))\n{{ => sales|order|to_item|false|false}}",
  ],
  [
    /m.definition, OBJECT_NAME/,
    `dbo|named|V|create or alter view dbo.former as select name from item where id > {{0 => 1}};
    dbo|listing|P|CREATE PROC listing AS SELECT {{1 => 2}}
    {{ => dbo|plus|FN|CREATE FUNCTION [plus] (@a int) RETURNS int AS BEGIN RETURN @a + 1 END}}
    dbo|guard|TR|CREATE TRIGGER guard ON item AFTER INSERT AS SELECT {{1 => 2}}|item|{{false => true}}`,
  ],
  [
    /sys.sequences/,
    "dbo|counter|bigint|19|1|{{1 => 5}}|1|999|false\n{{ => sales|tickets|decimal|9|7|1|1|999|true}}",
  ],
  [/is_table_type/, "{{ => dbo|number|false|int|56|4|10|0}}"],
  [/base_object_name/, "{{ => dbo|thing|[dbo].[item]}}"],
  [/p.value/, "dbo|item||{{Old => It's new}}\n{{ => dbo|item|name|What it is called}}"],
  [/database_permissions/, "dbo|named|W|SELECT|name|reader\ndbo|listing|D|EXECUTE||guest"],
];

const ORACLE = [
  [/COUNT\(\*\)/, "0|0\n1|2"],
  [
    /mview_name/,
    "SHOP|ITEM|table\nSHOP|{{STALE => FRESH}}|table\nSHOP|KINDS|table\n{{ => SHOP|LINE|table}}\n{{ => SHOP|DRAFT|table}}",
  ],
  [
    /default_length/,
    `SHOP|ITEM|ID|N|9|NO|BY DEFAULT|ISEQ$$_1|NUMBER|9|0|22|0
    SHOP|ITEM|NAME|{{Y => N}}|3|NO|||VARCHAR2|||80|{{9 => 20}}|C
    SHOP|ITEM|{{WAS => NOW}}|Y||NO|||DATE|||7|0
    SHOP|ITEM|TWICE|Y|6|YES|||NUMBER|||22|0
    {{SHOP|ITEM|SPARE|Y||NO|||NUMBER|||22|0 => SHOP|ITEM|CODE|N|1|NO|||NUMBER|9|2|22|0}}
    SHOP|{{STALE => FRESH}}|ID|Y||NO|||NUMBER||0|22|0
    {{ => SHOP|LINE|ID|N|9|NO|ALWAYS|ISEQ$$_2|NUMBER|9|0|22|0}}
    {{ => SHOP|DRAFT|ID|Y||NO|||NUMBER|9|0|22|0}}
    ${`NUMBER|||22,FLOAT|126||22,BINARY_FLOAT|||4,BINARY_DOUBLE|||8,BOOLEAN|||1,DATE|||7,TIMESTAMP(9)||9|11,TIMESTAMP(6) WITH TIME ZONE||6|13,
      INTERVAL DAY(2) TO SECOND(6)|2|6|11,INTERVAL YEAR(2) TO MONTH|2|0|5,CHAR|||3|3|B,VARCHAR2|||99|99|B,NVARCHAR2|||18|9|C,CLOB|||4000,
      NCLOB|||4000,RAW|||16,BLOB|||4000,JSON|||8200,XMLTYPE|||2000,VECTOR|||8200`
      .split(/,\s*/)
      .map((type) => `SHOP|KINDS|${type.split("|")[0]}|Y||NO|||${type}`)
      .join("\n")}`,
  ],
  [/'whole'/, "SHOP|ITEM|SYS_C1|P|whole|ID|1"],
  [/delete_rule/, "{{ => SHOP|LINE|TO_ITEM|SHOP|ITEM|CASCADE|ID|ID}}"],
  [/t.duration/, "{{ => DRAFT|SYS$SESSION}}\n{{ => LINE||IOT}}"],
  [
    /data_default/,
    `ITEM|ID|"SHOP"."ISEQ$$_1".nextval|NO|NO|NO|BY DEFAULT
    ITEM|NAME|{{NULL => 'a' }}|NO|NO|NO
    ITEM|{{WAS => NOW}}||NO|NO|{{NO => YES}}
    ITEM|TWICE|"ID"*{{2 => 3}}|YES|NO|NO
    {{ => ITEM|CODE|"SHOP"."COUNTER"."NEXTVAL"|NO|YES|NO}}
    {{ => LINE|ID|x|NO|NO|NO|ALWAYS}}
    NAMED|NAME`,
  ],
  [/all_col_comments/, "{{ => ITEM|NAME|What it's called}}\nNAMED||{{Old => New}}"],
  [
    /search_condition/,
    `ITEM|SYS_C1|P|GENERATED NAME|ENABLED|VALIDATED||||ID
    ITEM|SYS_C2|C|GENERATED NAME|ENABLED|VALIDATED|||"ID" IS NOT NULL
    ITEM|POSITIVE|C|USER NAME|{{ENABLED => DISABLED}}|VALIDATED|||id > 0
    ITEM|{{OLD_KEY => NEW_KEY}}|U|USER NAME|ENABLED|VALIDATED||||NAME
    {{ => ITEM|PAIR|U|USER NAME|ENABLED|NOT VALIDATED||||CODE}}
    {{ => LINE|LINE_KEY|P|USER NAME|ENABLED|VALIDATED||||ID}}
    {{ => LINE|TO_ITEM|R|USER NAME|ENABLED|VALIDATED|DEFERRABLE|DEFERRED}}`,
  ],
  [
    /column_expression/,
    `ITEM|BY_NAME|UNIQUE|FUNCTION-BASED NORMAL|SYS_NC00009$|{{ASC|UPPER("NAME") => DESC|"NAME"}}
    ITEM|{{OLD_INDEX => NEW_INDEX}}|NONUNIQUE|NORMAL/REV|ID|ASC
    {{ => ITEM|BITS|NONUNIQUE|BITMAP|CODE|ASC}}
    {{ => DRAFT|TURNED|NONUNIQUE|NORMAL/REV|ID|ASC}}`,
  ],
  [/view_name, text/, "NAMED|select name from shop.item where id > {{0 => 1}}"],
  [
    /all_source/,
    `PACKAGE|TOOLS|||PACKAGE tools AS one NUMBER := {{1 => 2}}; END;
    {{ => PACKAGE BODY|TOOLS|||PACKAGE BODY tools AS END;}}
    {{ => FUNCTION|PLUS|||FUNCTION plus RETURN NUMBER AS BEGIN RETURN 1; END;}}
    TRIGGER|GUARD|ITEM|{{ENABLED => DISABLED}}|TRIGGER "SHOP".guard BEFORE INSERT ON item BEGIN NULL; END;`,
  ],
  [/cycle_flag/, "TICKETS|{{1|1|999|N|0 => 5|1|999|Y|20}}\n{{ => COUNTER|1|1|999|N|20}}"],
  [/synonym_name/, "THING|{{SHOP|ITEM => OTHER|ITEM|FAR}}"],
  [/all_tab_privs/, "NAMED|SELECT|READER|YES"],
];

function answering(answers) {
  return (version) => (sql) => {
    const text = answers.find(([pattern]) => pattern.test(sql))?.[1] ?? "";
    const lines = text.replace(/\{\{(.*?) => (.*?)\}\}/g, version === "old" ? "$1" : "$2").split("\n");
    const rows = lines.filter((line) => line.trim()).map((line) => line.trim().split("|"));
    return rows.map((row) => Array.from({ length: 16 }, (_, index) => row[index] || null));
  };
}

export const [mssqlAnswers, oracleAnswers] = [answering(MSSQL), answering(ORACLE)];
