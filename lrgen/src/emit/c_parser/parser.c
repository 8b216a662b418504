%% top
%% interface
%% constants
%% code

/* ---- What the user's code may define first ---- */

#include <stddef.h>
#if !defined YYMALLOC || !defined YYFREE
#include <stdlib.h>
#endif
#ifndef YYMALLOC
#define YYMALLOC malloc
#endif
#ifndef YYFREE
#define YYFREE free
#endif
#ifndef YYINITDEPTH
#define YYINITDEPTH 200
#endif
#ifndef YYMAXDEPTH
#define YYMAXDEPTH 10000
#endif
#ifndef YY_
#define YY_(Message) Message
#endif
#ifndef YY_USE
#define YY_USE(Value) ((void) (Value))
#endif

#if YYLR_LOCATIONS
#ifndef YYRHSLOC
#define YYRHSLOC(Rhs, K) ((Rhs)[K])
#endif
#ifndef YYLLOC_DEFAULT
#define YYLLOC_DEFAULT(Result, Rhs, N)                                                          \
    do {                                                                                        \
        (Result).first_line = (N) ? YYRHSLOC(Rhs, 1).first_line : YYRHSLOC(Rhs, 0).last_line;       \
        (Result).first_column = (N) ? YYRHSLOC(Rhs, 1).first_column : YYRHSLOC(Rhs, 0).last_column; \
        (Result).last_line = YYRHSLOC(Rhs, N).last_line;                                        \
        (Result).last_column = YYRHSLOC(Rhs, N).last_column;                                    \
    } while (0)
#endif
#if defined YYLTYPE_IS_TRIVIAL && YYLTYPE_IS_TRIVIAL
#define YYLR_FIRST_LOCATION = {1, 1, 1, 1}
#else
#define YYLR_FIRST_LOCATION
#endif
#define YYLR_IF_LOCATIONS(...) __VA_ARGS__
#else
#define YYLR_IF_LOCATIONS(...)
#endif

#ifdef __GNUC__
#define YYLR_MAY_BE_UNUSED __attribute__((__unused__))
#define YYLR_RARELY(Condition) __builtin_expect(!!(Condition), 0)
#else
#define YYLR_MAY_BE_UNUSED
#define YYLR_RARELY(Condition) (Condition)
#endif

/* ---- The table ----
 *
 * A state's code is the index of its row among the cells. From YYLR_ROWS on, it is a reduction instead: such a state can
 * do nothing else. Rows overlap, so a cell has its column above its payload. A payload is a code to shift, a reduction
 * from YYLR_REDUCE on, YYLR_ERROR or YYLR_ACCEPT. */

%% table

#define YYLR_REDUCE (YYLR_ROWS + YYLR_REDUCTIONS)
#define YYLR_ERROR (YYLR_REDUCE + YYLR_REDUCTIONS)
#define YYLR_ACCEPT (YYLR_ERROR + 1)
#define YYLR_PAYLOADS ((yylr_cell) 1 << YYLR_PAYLOAD_BITS)
/* The columns of a row: its default or its parent, then a default in place of its parent's, then the tokens. */
#define YYLR_OWN_DEFAULT 2
#define YYLR_FIRST_COLUMN 3
/* A payload if the cell is this row's, and otherwise YYLR_PAYLOADS or more. */
#define YYLR_CELL(Row, Column) (yylr_cells[(size_t) (Row) + (Column)] - ((yylr_cell) (Column) << YYLR_PAYLOAD_BITS))

/* A column is a `yykey`, since flex has a macro `yycolumn`.
 *
 * The nearest cell for the column, in the row and its parents, or else the nearest default. */
static inline unsigned yylr_action(unsigned yyrow, unsigned yykey)
{
    yylr_cell yydefault = YYLR_PAYLOADS;
    for (;;) {
        yylr_cell yyfound = YYLR_CELL(yyrow, yykey), yyhead;
        if (yyfound < YYLR_PAYLOADS)
            return (unsigned) yyfound;
        yyhead = yylr_cells[yyrow];
        if (!YYLR_HAS_PARENTS || yyhead < YYLR_PAYLOADS)
            return (unsigned) (yydefault < YYLR_PAYLOADS ? yydefault : yyhead);
        if (yydefault >= YYLR_PAYLOADS)
            yydefault = YYLR_CELL(yyrow, YYLR_OWN_DEFAULT);
        yyrow = (unsigned) (yyhead - YYLR_PAYLOADS);
    }
}

/* The action of a state from YYLR_FIRST_EAGER on, which needs no token. */
static inline unsigned yylr_only_action(unsigned yystate)
{
    return yystate >= YYLR_ROWS ? yystate + YYLR_REDUCTIONS : (unsigned) yylr_cells[yystate];
}

/* The state after a reduction that has uncovered a row. */
static inline unsigned yylr_goto(unsigned yyrow, const yylr_reduction *yyreduction)
{
    if (yyreduction->yykey) {
        yylr_cell yyfound = YYLR_CELL(yyrow, yyreduction->yykey);
        if (yyfound < YYLR_PAYLOADS)
            return (unsigned) yyfound;
    }
    return yyreduction->yytarget;
}

/* The symbol for what yylex returns. */
static inline int yylr_translate(int yycode)
{
    if ((unsigned) yycode < sizeof yylr_tokens / sizeof *yylr_tokens)
        return yylr_tokens[yycode];
    switch (yycode) {
%% far tokens
    default:
        return yycode < 0 ? 0 : YYLR_UNDEFINED_SYMBOL;
    }
}
#define YYTRANSLATE(Code) ((yysymbol_kind_t) yylr_translate(Code))

/* ---- Symbols: their names, their traces and their ends ---- */

#if YYDEBUG || YYLR_EXPLAINS || YYLR_TOKEN_TABLE
%% names

static YYLR_MAY_BE_UNUSED const char *yysymbol_name(yysymbol_kind_t yysymbol)
{
    return yylr_names[yysymbol];
}
#endif

#if YYDEBUG
#include <stdio.h>
#ifndef YYFPRINTF
#define YYFPRINTF fprintf
#endif
#if YYLR_LOCATIONS && !defined YYLOCATION_PRINT
#if defined YY_LOCATION_PRINT
#define YYLOCATION_PRINT(File, Place) YY_LOCATION_PRINT(File, *(Place))
#elif defined YYLTYPE_IS_TRIVIAL && YYLTYPE_IS_TRIVIAL
#define YYLOCATION_PRINT yylr_show_place
/* As 1.2, 1.2-5 or 1.2-3.4. The last column is the one after the end. */
static void yylr_show_place(FILE *yyo, const YYLTYPE *yyplace)
{
    int yyend = yyplace->last_column ? yyplace->last_column - 1 : 0;
    YYFPRINTF(yyo, "%d.%d", yyplace->first_line, yyplace->first_column);
    if (yyplace->first_line < yyplace->last_line)
        YYFPRINTF(yyo, "-%d.%d", yyplace->last_line, yyend);
    else if (yyplace->first_column < yyend)
        YYFPRINTF(yyo, "-%d", yyend);
}
#else
#define YYLOCATION_PRINT(File, Place) ((void) 0)
#endif
#endif
#if YYLR_LOCATIONS && !defined YY_LOCATION_PRINT
#define YY_LOCATION_PRINT(File, Place) YYLOCATION_PRINT(File, &(Place))
#endif

int yydebug;

%% rules

static void yylr_show(const char *yytitle, int yysymbol, YYSTYPE *yyvaluep YYLR_IF_LOCATIONS(, YYLTYPE *yylocationp) YYLR_PARAMETERS)
{
    FILE *yyo = stderr, *yyoutput = yyo;
    YY_USE(yyoutput), YY_USE(yyvaluep) YYLR_IF_LOCATIONS(, YY_USE(yylocationp)) YYLR_USE_PARAMETERS;
    YYFPRINTF(yyo, "%s %s %s (", yytitle, yysymbol < YYNTOKENS ? "token" : "nterm", yylr_names[yysymbol]);
    YYLR_IF_LOCATIONS(YYLOCATION_PRINT(yyo, yylocationp); YYFPRINTF(yyo, ": ");)
    switch (yysymbol) {
%% printers
    default:
        break;
    }
    YYFPRINTF(yyo, ")\n");
}

#define YYLR_TRACE(...) do { if (yydebug) YYFPRINTF(stderr, __VA_ARGS__); } while (0)
#define YYLR_SHOW(Title, Symbol, Value, Place) \
    do { if (yydebug) yylr_show(Title, Symbol, Value YYLR_IF_LOCATIONS(, Place) YYLR_ARGUMENTS); } while (0)
#else
#define YYLR_TRACE(...) ((void) 0)
#define YYLR_SHOW(Title, Symbol, Value, Place) ((void) 0)
#endif

#if YYDEBUG || YYLR_DESTROYS
%% entries

/* The symbol that led to a state. */
static int yylr_symbol_of(unsigned yystate)
{
    size_t yylow = 0, yyhigh = sizeof yylr_entries / sizeof *yylr_entries;
    while (yyhigh - yylow > 1) {
        size_t yymiddle = (yylow + yyhigh) / 2;
        *(yylr_entries[yymiddle][0] <= yystate ? &yylow : &yyhigh) = yymiddle;
    }
    return (int) yylr_entries[yylow][1];
}

static void yylr_destroy(int yysymbol, YYSTYPE *yyvaluep YYLR_IF_LOCATIONS(, YYLTYPE *yylocationp) YYLR_PARAMETERS)
{
    YY_USE(yyvaluep) YYLR_IF_LOCATIONS(, YY_USE(yylocationp)) YYLR_USE_PARAMETERS;
    switch (yysymbol) {
%% destructors
    default:
        break;
    }
}

#define YYLR_DISCARD(Title, Symbol, Value, Place)                                    \
    do {                                                                             \
        YYLR_SHOW(Title, Symbol, Value, Place);                                      \
        yylr_destroy(Symbol, Value YYLR_IF_LOCATIONS(, Place) YYLR_ARGUMENTS);       \
    } while (0)
#else
#define YYLR_DISCARD(Title, Symbol, Value, Place) ((void) 0)
#endif

/* ---- What could have come ---- */

#if YYLR_EXPLAINS || YYLR_CORRECTS
/* The stack as it was when the token was read. Only an empty reduction overwrites a state, and it keeps a copy. */
typedef struct {
    const yylr_code *yystates, *yycopies;
    ptrdiff_t yyfirst_copy, yydepth;
    unsigned yytop;
    /* The state that refused the token. */
    unsigned yyrefuser;
    int yytoken;
    YYLR_IF_LOCATIONS(YYLTYPE *yyplace;)
} yypcontext_t;

/* Whether the parser would come to shift a token from there. It changes nothing. */
static int yylr_expects(const yypcontext_t *yyctx, int yytoken)
{
    /* More empty phrases in a row, or more reductions, mean a loop. */
    yylr_code yyown[YYNSTATES];
    unsigned long long yyfuel = 65536ull * (unsigned long long) (yyctx->yydepth + 1);
    ptrdiff_t yyshared = yyctx->yydepth, yycount = 0;
    unsigned yystate = yyctx->yytop;
    while (yyfuel--) {
        unsigned yyaction = yystate >= YYLR_FIRST_EAGER ? yylr_only_action(yystate) : yylr_action(yystate, (unsigned) yytoken + YYLR_FIRST_COLUMN);
        const yylr_reduction *yyreduction;
        if (yyaction < YYLR_REDUCE || yyaction >= YYLR_ERROR || yycount == YYNSTATES)
            return yyaction < YYLR_REDUCE || yyaction == YYLR_ACCEPT;
        yyreduction = &yylr_reductions[yyaction - YYLR_REDUCE];
        yyown[yycount] = (yylr_code) yystate;
        yycount += 1 - (ptrdiff_t) yyreduction->yylength;
        if (yycount < 0)
            yyshared += yycount, yycount = 0;
        yystate = yycount ? yyown[yycount - 1] : (yyshared > yyctx->yyfirst_copy ? yyctx->yycopies : yyctx->yystates)[yyshared - 1];
        yystate = yylr_goto(yystate, yyreduction);
    }
    return 0;
}
#endif

#if YYLR_EXPLAINS
#define YYENOMEM (-2)

/* The tokens that could have come: how many, or 0 if `yyroom` is too little. With `yyrow`, only those that this state
 * singles out. */
static int yylr_list(const yypcontext_t *yyctx, const unsigned *yyrow, yysymbol_kind_t *yyexpected, int yyroom)
{
    int yycount = 0, yytoken;
    for (yytoken = 0; yytoken < YYNTOKENS; yytoken++) {
        if (yytoken == YYLR_ERROR_SYMBOL || !yylr_expects(yyctx, yytoken))
            continue;
        if (yyrow) {
            unsigned yyown = yylr_action(*yyrow, (unsigned) yytoken + YYLR_FIRST_COLUMN);
            if (yyown == YYLR_ERROR || yyown == yylr_action(*yyrow, YYLR_UNDEFINED_SYMBOL + YYLR_FIRST_COLUMN))
                continue;
        }
        if (yyexpected && yycount == yyroom)
            return 0;
        if (yyexpected)
            yyexpected[yycount] = (yysymbol_kind_t) yytoken;
        yycount++;
    }
    return yycount;
}

#if YYLR_CUSTOM
static int yyreport_syntax_error(const yypcontext_t *yyctx YYLR_PARAMETERS);

static YYLR_MAY_BE_UNUSED int yypcontext_expected_tokens(const yypcontext_t *yyctx, yysymbol_kind_t *yyexpected, int yyroom)
{
    int yycount = yylr_list(yyctx, NULL, yyexpected, yyroom);
    if (yyexpected && yyroom > 0 && yylr_list(yyctx, NULL, NULL, 0) == 0)
        yyexpected[0] = (yysymbol_kind_t) YYLR_EMPTY;
    return yycount;
}

static YYLR_MAY_BE_UNUSED yysymbol_kind_t yypcontext_token(const yypcontext_t *yyctx)
{
    return (yysymbol_kind_t) yyctx->yytoken;
}

#if YYLR_LOCATIONS
static YYLR_MAY_BE_UNUSED YYLTYPE *yypcontext_location(const yypcontext_t *yyctx)
{
    return yyctx->yyplace;
}
#endif
#else
static const char *yylr_explain(const yypcontext_t *yyctx, char yymessage[YYLR_MESSAGE_SIZE])
{
    const char *yyformats[5], *yyformat, *yyname;
    yysymbol_kind_t yynamed[5];
    int yycount, yyused = 0, yylength = 0;
    if (yyctx->yytoken == YYLR_EMPTY)
        return YY_("syntax error");
    yyformats[0] = YY_("syntax error, unexpected %s");
    yyformats[1] = YY_("syntax error, unexpected %s, expecting %s");
    yyformats[2] = YY_("syntax error, unexpected %s, expecting %s or %s");
    yyformats[3] = YY_("syntax error, unexpected %s, expecting %s or %s or %s");
    yyformats[4] = YY_("syntax error, unexpected %s, expecting %s or %s or %s or %s");
    yynamed[0] = (yysymbol_kind_t) yyctx->yytoken;
    yycount = yylr_list(yyctx, NULL, yynamed + 1, 4);
    /* Of more than four, Bison names those that are left after its default reductions, and test suites rely on that. */
    if (yycount == 0 && !YYLR_CORRECTS)
        yycount = yylr_list(yyctx, &yyctx->yyrefuser, yynamed + 1, 4);
    for (yyformat = yyformats[yycount]; *yyformat && yylength < YYLR_MESSAGE_SIZE - 1; yyformat++) {
        if (yyformat[0] != '%' || yyformat[1] != 's' || yyused > yycount) {
            yymessage[yylength++] = *yyformat;
            continue;
        }
        for (yyname = yysymbol_name(yynamed[yyused++]); *yyname && yylength < YYLR_MESSAGE_SIZE - 1; yyname++)
            yymessage[yylength++] = *yyname;
        yyformat++;
    }
    yymessage[yylength] = 0;
    return yymessage;
}
#endif
#endif

/* ---- The parser ---- */

#define yyerrok (yyerrstatus = 0)
#define yyclearin (yychar = YYLR_EMPTY)
#define YYACCEPT do { yyresult = 0; goto yylr_return; } while (0)
#define YYABORT do { yyresult = 1; goto yylr_return; } while (0)
#define YYNOMEM goto yylr_exhausted
#define YYERROR goto yylr_raised
#define YYRECOVERING() (!!yyerrstatus)
#define YYBACKUP(Token, Value)                                \
    do {                                                      \
        if (yychar != YYLR_EMPTY) {                           \
            YYLR_COMPLAIN(YY_("syntax error: cannot back up")); \
            YYERROR;                                          \
        }                                                     \
        yychar = (Token), yylval = (Value);                   \
        YYLR_POP(yylen);                                      \
        yytranslated = YYLR_NO_CODE;                          \
        goto yylr_pushed;                                       \
    } while (0)

#define YYLR_NO_CODE (YYLR_EMPTY - 1)
/* The top state is in `yystate`, and its slot at `yyssp` is written only when something goes on top of it. */
#define YYLR_MOVE(Count) (yyssp += (Count), yyvsp += (Count) YYLR_IF_LOCATIONS(, yylsp += (Count)))
#define YYLR_PUSH(Value, Place) (*yyssp = (yylr_code) yystate, YYLR_MOVE(1), *yyvsp = (Value) YYLR_IF_LOCATIONS(, *yylsp = (Place)))
#define YYLR_POP(Count) ((Count) ? (void) (YYLR_MOVE(-(Count)), yystate = *yyssp) : (void) 0)
#define YYLR_GROW(Type, Stack, First, Used)                                     \
    do {                                                                        \
        Type *yynew = (Type *) YYMALLOC((size_t) yycapacity * sizeof(Type));    \
        ptrdiff_t yyindex;                                                      \
        if (!yynew)                                                             \
            YYNOMEM;                                                            \
        for (yyindex = 0; yyindex < (Used); yyindex++)                          \
            yynew[yyindex] = Stack[yyindex];                                    \
        if (Stack != First)                                                     \
            YYFREE(Stack);                                                      \
        Stack = yynew;                                                          \
    } while (0)

#if !YYLR_PURE
int yychar, yynerrs;
YYSTYPE yylval;
YYLR_IF_LOCATIONS(YYLTYPE yylloc YYLR_FIRST_LOCATION;)
#endif

int yyparse(YYLR_PARSE_PARAMETERS)
{
#if YYLR_PURE
    static YYSTYPE yyfirst_value;
    int yychar, yynerrs = 0;
    YYSTYPE yylval = yyfirst_value;
    YYLR_IF_LOCATIONS(static YYLTYPE yyfirst_location YYLR_FIRST_LOCATION; YYLTYPE yylloc = yyfirst_location;)
#endif
    yylr_code yyssa[YYINITDEPTH + 1], *yyss = yyssa, *yyssp = yyss, *yysslast = yyss + YYINITDEPTH - 1;
    YYSTYPE yyvsa[YYINITDEPTH + 1], *yyvs = yyvsa, *yyvsp = yyvs, yyval;
    YYLR_IF_LOCATIONS(YYLTYPE yylsa[YYINITDEPTH + 1], *yyls = yylsa, *yylsp = yyls, yyloc, yyerror_range[3];)
#if YYLR_EXPLAINS || YYLR_CORRECTS
    yylr_code yycopiesa[YYINITDEPTH + 1], *yycopies = yycopiesa;
    yypcontext_t yyctx;
#endif
    const yylr_reduction *yyreduction;
    unsigned yystate = YYLR_START, yyaction, yykey = 0;
    /* The value of `yychar` for which `yykey` holds. Actions may change `yychar`. */
    int yytranslated = YYLR_NO_CODE;
    /* How many more tokens must be shifted before an error is reported. */
    int yyerrstatus = 0;
    int yyresult;
    /* How many values the action that is running has taken. */
    ptrdiff_t yylen = 0;

    YYLR_TRACE("Starting parse\n");
    yychar = YYLR_EMPTY YYLR_USE_PARAMETERS;
#if YYLR_EXPLAINS || YYLR_CORRECTS
    yyctx.yyfirst_copy = yyctx.yydepth = 0, yyctx.yytop = yystate;
#endif
%% initial action
    *yyvsp = yylval YYLR_IF_LOCATIONS(, *yylsp = yylloc, yyerror_range[1] = yylloc);

yylr_pushed:
    if (YYLR_RARELY(yyssp >= yysslast))
        goto yylr_full;
yylr_step:
    if (yystate >= YYLR_ROWS) {
        yyreduction = &yylr_reductions[yystate - YYLR_ROWS];
        goto yylr_reduce;
    }
    if (yystate >= YYLR_FIRST_EAGER) {
        yyaction = yylr_only_action(yystate);
    } else {
        if (yychar != yytranslated) {
            if (yychar == YYLR_EMPTY) {
                YYLR_TRACE("Reading a token\n");
                yychar = yylex(YYLR_LEX_ARGUMENTS);
            }
            yykey = (unsigned) yylr_translate(yychar) + YYLR_FIRST_COLUMN;
            if (YYLR_RARELY(yykey == YYLR_FIRST_COLUMN))
                yychar = 0;
            if (YYLR_RARELY(yykey == YYLR_ERROR_SYMBOL + YYLR_FIRST_COLUMN)) {
                /* The lexer has reported it. */
                yychar = YYLR_UNDEFINED_CODE YYLR_IF_LOCATIONS(, yyerror_range[1] = yylloc);
                goto yylr_recover;
            }
            yytranslated = yychar;
            YYLR_SHOW("Next token is", yylr_translate(yychar), &yylval, &yylloc);
#if YYLR_EXPLAINS || YYLR_CORRECTS
            yyctx.yyfirst_copy = yyctx.yydepth = yyssp - yyss, yyctx.yytop = yystate;
#endif
#if YYLR_CORRECTS
            yyctx.yystates = yyss, yyctx.yycopies = yycopies;
            if (!yylr_expects(&yyctx, yylr_translate(yychar)))
                goto yylr_refused;
#endif
        }
        yyaction = yylr_action(yystate, yykey);
        if (yyaction < YYLR_REDUCE) {
            YYLR_SHOW("Shifting", yylr_translate(yychar), &yylval, &yylloc);
            if (YYLR_RARELY(yyerrstatus))
                yyerrstatus--;
            YYLR_PUSH(yylval, yylloc);
            yystate = yyaction, yychar = YYLR_EMPTY;
#if YYLR_EXPLAINS || YYLR_CORRECTS
            yytranslated = YYLR_NO_CODE, yyctx.yyfirst_copy = yyctx.yydepth = 0;
#endif
            goto yylr_pushed;
        }
    }
    if (YYLR_RARELY(yyaction >= YYLR_ERROR)) {
        if (yyaction == YYLR_ERROR)
            goto yylr_refused;
        YYLR_DISCARD("Cleanup: popping", 0, &yylval, &yylloc);
        yychar = YYLR_EMPTY, yylen = 0;
        YYACCEPT;
    }

    yyreduction = &yylr_reductions[yyaction - YYLR_REDUCE];
yylr_reduce:
    yylen = (ptrdiff_t) yyreduction->yylength;
    /* An empty rule gets whatever is in the spare slot. */
    yyval = yyvsp[1 - yylen];
#if YYLR_LOCATIONS
    YYLLOC_DEFAULT(yyloc, (yylsp - yylen), (int) yylen);
    yyerror_range[1] = yyloc;
#endif
    YYLR_TRACE("Reducing stack by rule %u (line %u)\n", (unsigned) yyreduction->yyrule, yylr_rules[yyreduction->yyrule][0]);
    switch (yyreduction->yyrule) {
%% actions
    default:
        break;
    }
    YYLR_SHOW("-> $$ =", (int) yylr_rules[yyreduction->yyrule][1], &yyval, &yyloc);
    if (yylen == 0) {
#if YYLR_EXPLAINS || YYLR_CORRECTS
        for (; yyctx.yyfirst_copy > yyssp - yyss; yyctx.yyfirst_copy--)
            yycopies[yyctx.yyfirst_copy - 1] = yyss[yyctx.yyfirst_copy - 1];
#endif
        YYLR_PUSH(yyval, yyloc);
        yystate = yylr_goto(yystate, yyreduction);
        goto yylr_pushed;
    }
    YYLR_MOVE(1 - yylen);
    *yyvsp = yyval YYLR_IF_LOCATIONS(, *yylsp = yyloc);
    yystate = yylr_goto(yyssp[-1], yyreduction);
    goto yylr_step;

yylr_full:
    {
        ptrdiff_t yydepth = yyssp - yyss, yycapacity = yysslast - yyss + 1;
        yylen = 0;
        if (yycapacity >= YYMAXDEPTH)
            YYNOMEM;
        yycapacity = (yycapacity < YYMAXDEPTH / 2 ? 2 * yycapacity : YYMAXDEPTH);
#if YYLR_EXPLAINS || YYLR_CORRECTS
        /* The states that were not copied serve in the copy too. */
        for (; yyctx.yyfirst_copy > 0; yyctx.yyfirst_copy--)
            yycopies[yyctx.yyfirst_copy - 1] = yyss[yyctx.yyfirst_copy - 1];
        YYLR_GROW(yylr_code, yycopies, yycopiesa, yyctx.yydepth);
#endif
        YYLR_GROW(yylr_code, yyss, yyssa, yydepth);
        yyssp = yyss + yydepth, yysslast = yyss + yycapacity - 1;
        YYLR_GROW(YYSTYPE, yyvs, yyvsa, yydepth + 1);
        yyvsp = yyvs + yydepth;
        YYLR_IF_LOCATIONS(YYLR_GROW(YYLTYPE, yyls, yylsa, yydepth + 1); yylsp = yyls + yydepth;)
        goto yylr_pushed;
    }

yylr_refused:
    yylen = 0;
    if (!yyerrstatus) {
#if YYLR_EXPLAINS
        yyctx.yystates = yyss, yyctx.yycopies = yycopies, yyctx.yyrefuser = yystate YYLR_IF_LOCATIONS(, yyctx.yyplace = &yylloc);
        yyctx.yytoken = yychar == YYLR_EMPTY ? YYLR_EMPTY : yylr_translate(yychar);
        if (yychar != yytranslated)
            yyctx.yyfirst_copy = yyctx.yydepth = yyssp - yyss, yyctx.yytop = yystate;
#endif
        yynerrs++;
#if YYLR_CUSTOM
        if (yyreport_syntax_error(&yyctx YYLR_ARGUMENTS) == 2)
            YYNOMEM;
#elif YYLR_EXPLAINS
        {
            char yymessage[YYLR_MESSAGE_SIZE];
            YYLR_COMPLAIN(yylr_explain(&yyctx, yymessage));
        }
#else
        YYLR_COMPLAIN(YY_("syntax error"));
#endif
    }
    YYLR_IF_LOCATIONS(yyerror_range[1] = yylloc;)
    /* Not even `error` made the token fit. */
    if (yyerrstatus == 3 && yychar == 0)
        YYABORT;
    if (yyerrstatus == 3 && yychar > 0) {
        YYLR_DISCARD("Error: discarding", yylr_translate(yychar), &yylval, &yylloc);
        yychar = YYLR_EMPTY;
    }
    /* The label counts as used even if no action names it. */
    if (0) {
        goto yylr_raised;
    yylr_raised:
        yynerrs++;
        YYLR_POP(yylen);
    }
yylr_recover:
    yyerrstatus = 3, yylen = 0, yytranslated = YYLR_NO_CODE;
    while ((yyaction = yylr_action(yystate, YYLR_ERROR_SYMBOL + YYLR_FIRST_COLUMN)) >= YYLR_REDUCE) {
        if (yyssp == yyss)
            YYABORT;
        YYLR_IF_LOCATIONS(yyerror_range[1] = *yylsp;)
        YYLR_DISCARD("Error: popping", yylr_symbol_of(yystate), yyvsp, yylsp);
        YYLR_POP(1);
    }
    YYLR_PUSH(yylval, yylloc);
    yystate = yyaction;
#if YYLR_EXPLAINS || YYLR_CORRECTS
    yyctx.yyfirst_copy = yyctx.yydepth = 0;
#endif
#if YYLR_LOCATIONS
    yyerror_range[2] = yylloc;
    YYLLOC_DEFAULT(*yylsp, yyerror_range, 2);
#endif
    YYLR_SHOW("Shifting", YYLR_ERROR_SYMBOL, yyvsp, yylsp);
    goto yylr_pushed;

yylr_exhausted:
    YYLR_COMPLAIN(YY_("memory exhausted"));
    yyresult = 2;
yylr_return:
    if (yychar != YYLR_EMPTY) {
        YYLR_DISCARD("Cleanup: discarding lookahead", yylr_translate(yychar), &yylval, &yylloc);
    }
    /* The values that the action took are its own to free. */
    YYLR_POP(yylen);
    while (yyssp != yyss) {
        YYLR_DISCARD("Cleanup: popping", yylr_symbol_of(yystate), yyvsp, yylsp);
        YYLR_POP(1);
    }
    if (yyss != yyssa)
        YYFREE(yyss);
    if (yyvs != yyvsa)
        YYFREE(yyvs);
#if YYLR_LOCATIONS
    if (yyls != yylsa)
        YYFREE(yyls);
#endif
#if YYLR_EXPLAINS || YYLR_CORRECTS
    if (yycopies != yycopiesa)
        YYFREE(yycopies);
#endif
    YY_USE(yynerrs);
    return yyresult;
}
%% epilogue
