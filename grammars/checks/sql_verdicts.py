#!/usr/bin/env python3
"""Compare the verdicts of tables/sql.lrt and the sqlite3 program on random statements.

Half of the statements come from the templates below, and half have one token damaged.
Every difference is printed. The exit status is 1 if the header of sql.lrg does not list one of them.
"""

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

SOFT = """abort action after always analyze asc attach before begin by cascade cast column conflict
    current current_date current_time current_timestamp database deferred desc detach do each end
    exclude exclusive explain fail first following for generated glob groups if ignore immediate
    initially instead key last like match materialized no nulls of offset others partition plan pragma
    preceding query raise range recursive regexp reindex release rename replace restrict rollback row
    rows savepoint temp temporary ties trigger unbounded vacuum view virtual with without
    indexed natural left right full outer inner cross window over filter""".split()

SCHEMA = """CREATE TABLE t1 (a, b, c); CREATE TABLE t2 (a, b, c); CREATE TABLE "t 3" (a, b, c);
    CREATE VIEW v1 AS SELECT * FROM t1; CREATE INDEX i1 ON t1 (a);"""

# <x> is a template, [ x ] is optional, { x / y } is a choice and << x >> is a list with commas.
# Deep in a statement, options are left out and a choice takes its first branch.
TEMPLATES = {
    "statement": """{ <command> / <command> / <command> / <command> / <command> / <command>
        / EXPLAIN [ QUERY PLAN ] <command> }""",
    "command": """{ <query> / <query> / <query> / <insert> / <update> / <delete> / <table_def>
        / <table_def> / <trigger> / <other_def> / <other_def> / <control> / SELECT <expr> }""",
    "control": """{ BEGIN [ { DEFERRED / IMMEDIATE / EXCLUSIVE } ] [ TRANSACTION [ <name> ] ]
        / { COMMIT / END } [ TRANSACTION [ <name> ] ] / SAVEPOINT <name> / RELEASE [ SAVEPOINT ] <name>
        / ROLLBACK [ TRANSACTION [ <name> ] ] [ TO [ SAVEPOINT ] <name> ]
        / ATTACH [ DATABASE ] <expr> AS <name> [ KEY <expr> ] / DETACH [ DATABASE ] <expr>
        / PRAGMA [ main . ] <name> [ { <eq> <setting> / ( <setting> ) } ]
        / VACUUM [ main ] [ INTO <expr> ] / { ANALYZE / REINDEX } [ <path> ] }""",
    "setting": "{ <signed> / <name> / ON / DELETE / DEFAULT / 'wal' }",
    "query": "[ [ <with> ] ] [ <core> { UNION / UNION ALL / INTERSECT / EXCEPT } ] <last>",
    "with": """WITH [ RECURSIVE ]
        << <fresh> [ <names> ] AS [ [ NOT ] MATERIALIZED ] ( <query> ) >>""",
    "core": "{ <select> / <select> / <values> }",
    "last": "{ <select> [ <order> ] [ <limit> ] / <select> / <select> [ <order> ] / <values> }",
    "values": "VALUES << ( << <expr> >> ) >>",
    "select": """SELECT [ { DISTINCT / ALL } ] << <result> >> { FROM <joined> / FROM <joined> / }
        [ <where> ] [ [ GROUP BY << <expr> >> ] [ HAVING <expr> ] ]
        [ [ WINDOW << <name> AS ( <window> ) >> ] ]""",
    "result": "{ <expr> [ <alias> ] / <expr> / <expr> <alias> / * / <table> . * }",
    "alias": "{ AS <name> / <name> / 'label' }",
    "where": "WHERE <expr>",
    "order": "ORDER BY << <expr> [ { ASC / DESC } ] [ NULLS { FIRST / LAST } ] >>",
    "limit": "LIMIT <expr> [ { OFFSET / , } <expr> ]",
    "joined": "<source> [ <join> [ <join> ] ]",
    "join": """{ , / JOIN / [ NATURAL ] { INNER / CROSS / { LEFT / RIGHT / FULL } [ OUTER ] } JOIN }
        <source> { ON <expr> / USING <names> / }""",
    "source": """{ <path> [ <alias> ] [ [ <indexed> ] ] / <path> / <name> [ <alias> ]
        / { json_each ( [ << <expr> >> ] ) / ( <query> ) / ( <joined> ) } [ <alias> ] }""",
    "indexed": "{ INDEXED BY <name> / NOT INDEXED }",
    "window": "[ [ <name> ] ] [ PARTITION BY << <expr> >> ] [ <order> ] { / <frame> }",
    "frame": """{ ROWS / RANGE / GROUPS } { <start> / BETWEEN <start> AND <end> }
        [ EXCLUDE { NO OTHERS / CURRENT ROW / GROUP / TIES } ]""",
    "start": "{ UNBOUNDED PRECEDING / <expr> PRECEDING / CURRENT ROW }",
    "end": "{ UNBOUNDED FOLLOWING / <expr> FOLLOWING / CURRENT ROW }",
    "insert": """[ [ <with> ] ] <into> <path> [ AS <name> ] [ <names> ]
        { <rows> / <rows> / <rows> / DEFAULT VALUES } [ <returning> ]""",
    "into": "{ INSERT / INSERT OR <resolution> / REPLACE } INTO",
    "rows": """{ <query> / { <values> / SELECT * FROM <path> <where> }
        [ <upsert> ] { <upsert> / ON CONFLICT <do> } }""",
    "upsert": "ON CONFLICT ( << <key> >> ) [ <where> ] <do>",
    "do": "DO { NOTHING / UPDATE <set> [ <where> ] }",
    "set": "SET << { <name> <eq> <expr> / a = <expr> / ( b , <name> ) = ( <expr> , <expr> ) } >>",
    "update": """[ [ <with> ] ] UPDATE [ OR <resolution> ] <path> [ AS <name> ] [ <indexed> ] <set>
        [ FROM <joined> ] <tail>""",
    "delete": "[ [ <with> ] ] DELETE FROM <path> [ AS <name> ] [ <indexed> ] <tail>",
    "tail": "[ <where> ] [ <returning> ] [ [ <order> ] <limit> ]",
    "returning": "RETURNING << <result> >>",
    "resolution": "{ ROLLBACK / ABORT / FAIL / IGNORE / REPLACE }",
    "new": "[ IF NOT EXISTS ] <fresh>",
    "temp": "[ { TEMP / TEMPORARY } ]",
    "table_def": """CREATE <temp> TABLE <new> { <body> / <body> / <body> / AS <query> }""",
    "body": """( { a , b , c , << <column> >> [ , <rule> [ [ , ] <rule> ] ]
        / a INTEGER PRIMARY KEY [ ASC ] [ <conflict> ] [ AUTOINCREMENT ] , << <column> >>
        / a TEXT PRIMARY KEY DESC , <column>
        / a INTEGER , b , c , PRIMARY KEY ( { a AUTOINCREMENT / << <key> >> } ) [ <conflict> ] } )
        [ << { WITHOUT ROWID / STRICT } >> ]""",
    "column": """<fresh> [ <type> ] { [ <constraint> ] [ <constraint> ] / <constraint>
        / [ NOT NULL ] [ GENERATED ALWAYS ] AS ( <expr> ) [ { STORED / VIRTUAL } ] [ UNIQUE ] }""",
    "type": """{ INTEGER / TEXT / DOUBLE PRECISION / <name> }
        [ ( <signed> [ , <signed> ] ) ]""",
    "constraint": """[ CONSTRAINT <name> ] { { NOT NULL / NULL / UNIQUE } [ <conflict> ]
        / CHECK ( <expr> ) / COLLATE <collation> / <references> [ <deferral> ]
        / DEFAULT { <literal> / <signed> / - <literal> / true / ( <literal> * 2 ) } }""",
    "rule": """[ CONSTRAINT <name> ] { UNIQUE ( << <key> >> ) [ <conflict> ]
        / CHECK ( <expr> ) [ <conflict> ] / FOREIGN KEY ( a ) <references> [ <deferral> ] }""",
    "conflict": "ON CONFLICT <resolution>",
    "references": "REFERENCES <name> [ ( <name> ) ] [ <reaction> ] [ <reaction> ]",
    "reaction": """{ MATCH <name> / ON { DELETE / UPDATE / INSERT }
        { SET NULL / SET DEFAULT / CASCADE / RESTRICT / NO ACTION } }""",
    "deferral": "[ NOT ] DEFERRABLE [ INITIALLY { DEFERRED / IMMEDIATE } ]",
    "key": "{ a / b / c } [ COLLATE <collation> ] [ { ASC / DESC } ]",
    "trigger": """CREATE <temp> TRIGGER <new>
        { [ { BEFORE / AFTER } ] <event> ON <path> / INSTEAD OF <event> ON v1 }
        [ FOR EACH ROW ] [ WHEN <expr> ] BEGIN <step> ; [ <step> ; ] END""",
    "event": "{ INSERT / DELETE / UPDATE [ OF << <name> >> ] }",
    "step": """{ <query> / <into> <table> [ <names> ] <rows> / DELETE FROM <table> [ <where> ]
        / UPDATE [ OR <resolution> ] <table> <set> [ FROM <joined> ] [ <where> ] }""",
    "other_def": """{ CREATE <temp> VIEW <new> [ <names> ] AS <query>
        / CREATE [ UNIQUE ] INDEX [ IF NOT EXISTS ] [ main . ] <fresh> ON <table>
          ( << { <key> / <expr> } >> ) [ <where> ]
        / CREATE VIRTUAL TABLE <new> USING <name> [ ( [ << <argument> >> ] ) ]
        / DROP { TABLE / VIEW / INDEX / TRIGGER } [ IF EXISTS ] [ main . ] <name>
        / ALTER TABLE <path> { RENAME TO <name> / RENAME [ COLUMN ] <name> TO <name>
          / ADD [ COLUMN ] <column> / DROP [ COLUMN ] <name> } }""",
    "argument": "{ <name> / <name> = <literal> / <name> INTEGER NOT NULL / <name> ( <name> , 2 ) }",
    "expr": "{ <term> / <term> / <term> / <term> / <expr> { AND / OR } <expr> }",
    "term": """{ <atom> / <atom> / <atom> / <primary> / <primary> / <term> <operator> <term>
        / <term> <operator> <term> / <test> / { - / + / ~ / NOT } <term>
        / <term> COLLATE <collation> }""",
    "operator": """{ = / == / <> / != / < / <= / > / >= / + / - / * / % / || / -> / ->> / & / |
        / <symbol> / IS [ NOT ] [ DISTINCT FROM ] }""",
    "test": """<term> { ISNULL / NOTNULL / NOT NULL / [ NOT ] BETWEEN <term> AND <term>
        / [ NOT ] { LIKE / GLOB / REGEXP / MATCH } { <term> / <primary> [ || <atom> ] ESCAPE <term> }
        / [ NOT ] IN { ( [ << <expr> >> ] ) / ( <query> ) / <path> [ ( [ <expr> ] ) ] } }""",
    "primary": """{ <atom> / ( << <expr> >> ) / [ EXISTS ] ( <query> ) / CAST ( <expr> AS [ <type> ] )
        / CASE [ <expr> ] <when> [ <when> ] [ ELSE <expr> ] END / <call> / <call> <over>
        / { <call> / RAISE ( { IGNORE / { ROLLBACK / ABORT / FAIL } , 'stop' } ) } }""",
    "when": "WHEN <expr> THEN <expr>",
    "call": "{ count ( * ) / <name> ( [ << <expr> >> ] ) / sum ( [ { DISTINCT / ALL } ] <expr> ) }",
    "over": "[ FILTER ( WHERE <expr> ) ] { OVER <name> / OVER ( <window> ) / OVER ( <window> ) / }",
    "atom": """{ { <name> / <literal> } / <name> / <literal> / [ main . ] <table> . <name>
        / { <name> / ? / ?2 / :id / @id / $id / $a::b(c) } }""",
    "literal": """{ <number> / <number> / 'text' / 'it''s' / '' / '--' / NULL
        / { x'0aFF' / X'' / CURRENT_DATE / CURRENT_TIME / CURRENT_TIMESTAMP } }""",
    "number": "{ 0 / 1 / 42 / 1.5 / .5 / 2. / 1e3 / 2.5E-2 / 0x1F }",
    "signed": "[ { + / - } ] <number>",
    "eq": "{ = / = / == }",
    "collation": "{ NOCASE / binary / 'rtrim' }",
    "names": "( << <name> >> )",
    "path": "[ main . ] <table>",
}

WORDS = {
    "name": ["a", "b", "c", "price", "user_id", "_n$1", "größe", '"x ""y"', "`order`", "[group by]"],
    "table": ["t1", "t2", '"t 3"'],
    # These cannot be written in a template.
    "symbol": ["/", "<<", ">>", "/* plus **/ +"],
}

CLOSERS = {"[": "]", "{": "}", "<<": ">>"}
ODD_TOKENS = ["3x", "1e", "x'1'", "0x1Fg", "1.2.3", "!", "^", ":", "@", "#1", "#a"]
SYNTAX_ERROR = re.compile("syntax error|incomplete input|unrecognized token")

Item = str | tuple[str, list[list["Item"]]]


def read_template(words: Iterator[str], closer: str = "") -> list[list[Item]]:
    branches: list[list[Item]] = [[]]
    for word in words:
        if word == closer:
            break
        if word == "/":
            branches.append([])
        elif word in CLOSERS:
            branches[-1].append((word, read_template(words, CLOSERS[word])))
        else:
            branches[-1].append(word)
    return branches


class Generator:
    def __init__(self, seed: int, soft_share: float) -> None:
        self.random = random.Random(seed)
        self.soft_share = soft_share
        self.rules = {name: read_template(iter(text.split()))[0] for name, text in TEMPLATES.items()}
        words = {word for text in TEMPLATES.values() for word in text.split()}
        self.keywords = sorted(word for word in words if word.isupper() and word.isidentifier())
        self.marks = [*"(),.*=-+<~", "||", "a", "1", "'s'", "?"]

    def statement(self) -> list[str]:
        return list(self.expand(["<statement>"], self.random.randint(6, 11)))

    def expand(self, items: list[Item], depth: int) -> Iterator[str]:
        for item in items:
            if isinstance(item, str):
                yield from self.word(item, depth)
                continue
            kind, branches = item
            if kind == "{":
                yield from self.expand(self.random.choice(branches) if depth > 0 else branches[0], depth)
            elif kind == "<<":
                yield from self.expand(branches[0], depth)
                while depth > 0 and self.random.random() < 0.3:
                    yield from self.expand([",", *branches[0]], depth)
            elif depth > 0 and self.random.random() < 0.35:
                yield from self.expand(branches[0], depth)

    def word(self, word: str, depth: int) -> Iterator[str]:
        name = word[1:-1] if re.fullmatch(r"<\w+>", word) else ""
        if name in self.rules:
            yield from self.expand(self.rules[name], depth - 1)
        elif name in ("name", "fresh") and self.random.random() < self.soft_share:
            yield self.random.choice(SOFT)
        elif name == "fresh":
            yield f"n{self.random.randrange(1000)}"
        elif name:
            yield self.random.choice(WORDS[name])
        else:
            yield self.random.choice([word] * 6 + [word.lower(), word.title()])

    def damage(self, tokens: list[str]) -> list[str]:
        pool = self.random.choice([self.keywords, self.keywords, self.marks, self.marks, tokens])
        new = self.random.choice(ODD_TOKENS if self.random.random() < 0.03 else pool)
        at = self.random.randrange(len(tokens))
        before, here, after = tokens[:at], tokens[at], tokens[at + 1 :]
        added = self.random.choice([[new, here], [here, new]])
        damaged = self.random.choice(
            [before + after, before + added + after, before + [new] + after] + [before + after[:1] + [here] + after[1:]]
        )
        # A case must stay one statement, so that one EXPLAIN covers it. Only triggers hold a ";".
        return damaged if damaged and damaged[0] != ";" else self.damage(tokens)


def sqlite_errors(statements: list[str]) -> list[str]:
    """Return each statement's error message, or "". Nothing is executed."""
    with tempfile.TemporaryDirectory() as folder:
        script = [SCHEMA, ".explain off"]
        for number, text in enumerate(statements):
            # A leading QUERY is an error that the prefix would repair.
            prefix = "" if re.match(r"(explain|query)( |$)", text, re.IGNORECASE) else "EXPLAIN "
            # A file each, or an unfinished statement would swallow the next.
            Path(folder, str(number)).write_text(prefix + text, encoding="utf-8")
            script += [f".read {number}", "SELECT end_of_case;"]
        run = subprocess.run(
            ["sqlite3", "-batch", "-init", os.devnull, ":memory:"],
            input="\n".join(script).encode(),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
            cwd=folder,
            check=False,
        )
    output = run.stderr.decode(errors="replace")
    reports = re.split(r"(?m)^.*no such column: end_of_case.*\n(?:  .*\n)*", output)[:-1]
    if len(reports) != len(statements):
        sys.exit(f"sqlite3 answered {len(reports)} of {len(statements)} statements:\n{output[-500:]}")
    return [report.partition("\n")[0] for report in reports]


def sqlite_verdicts(statements: list[str]) -> list[tuple[bool | None, str]]:
    """Return whether each statement's syntax is right, or None if SQLite stopped before its end."""
    errors = sqlite_errors(statements)
    unsure = [text for text, error in zip(statements, errors) if error and not SYNTAX_ERROR.search(error)]
    # SQLite complains of a bad last token only if it reads that far.
    probes = sqlite_errors([text + " \\" for text in unsure])
    hidden = {text for text, error in zip(unsure, probes) if "unrecognized token" not in error}
    return [
        (None if text in hidden else not SYNTAX_ERROR.search(error), error) for text, error in zip(statements, errors)
    ]


def lrgen_verdicts(lrgen: str, statements: list[str]) -> list[bool]:
    with tempfile.TemporaryDirectory() as folder:
        cases = Path(folder, "cases.sql")
        cases.write_text("".join(text + "\n" for text in statements), encoding="utf-8")
        run = subprocess.run(
            [lrgen, "parse", ROOT / "tables/sql.lrt", cases, "--lines", "--format", "sexp"],
            capture_output=True,
            check=False,
            encoding="utf-8",
        )
    lines = run.stdout.splitlines()
    if len(lines) != len(statements):
        sys.exit(f"lrgen answered {len(lines)} of {len(statements)} statements:\n{run.stderr[-500:]}")
    return [line.startswith("(") for line in lines]


def is_listed(lrgen: str, text: str, error: str) -> bool:
    """Tell whether a difference is the first one in the grammar's header."""
    if re.search(r"(?i)\b(window|over) (filter|indexed)\b", text) and SYNTAX_ERROR.search(error):
        return True
    # The cause is one of these words if both parsers accept a plain name in its place.
    words = re.finditer(r"(?i)\b(window|over|filter)\b", text)
    renamed = [text[: word.start()] + "plain" + text[word.end() :] for word in words]
    return bool(renamed) and any(
        ours and theirs is not False
        for ours, (theirs, _) in zip(lrgen_verdicts(lrgen, renamed), sqlite_verdicts(renamed))
    )


def compare(lrgen: str, seed: int, count: int) -> int:
    generator = Generator(seed, soft_share=0.15)
    statements = [
        " ".join(generator.damage(generator.statement()) if number % 2 else generator.statement())
        for number in range(count)
    ]
    counts: Counter[str] = Counter()
    for text, ours, (theirs, error) in zip(statements, lrgen_verdicts(lrgen, statements), sqlite_verdicts(statements)):
        if theirs is None:
            counts["undecidable"] += 1
        elif ours == theirs:
            counts["both accept" if ours else "both reject"] += 1
        else:
            kind = "listed difference" if is_listed(lrgen, text, error) else "difference"
            counts[kind + "s"] += 1
            print(f"{kind}: only {'lrgen' if ours else 'sqlite3'} accepts\n  {text}\n  {error}".rstrip())
    kinds = ["both accept", "both reject", "undecidable", "listed differences", "differences"]
    print(f"seed {seed}, {count} statements:", ", ".join(f"{counts[kind]} {kind}" for kind in kinds))
    return 1 if counts["differences"] else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lrgen", nargs="?", default=str(ROOT / "target/debug/lrgen"))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=4000, help="how many statements to compare")
    parser.add_argument("--emit", type=int, metavar="N", help="only print N valid statements, one a line")
    options = parser.parse_args()
    if options.emit is None:
        return compare(options.lrgen, options.seed, options.count)
    # No keyword is used as a name, so that a parser without soft tokens can read these too.
    generator = Generator(options.seed, soft_share=0)
    for _ in range(options.emit):
        print(*generator.statement(), ";")
    return 0


if __name__ == "__main__":
    sys.exit(main())
