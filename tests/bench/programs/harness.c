/* The end of every Bison grammar in a race. `src/race.rs` describes the protocol. */

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* As large as the tokens that the Rust parsers read. */
static struct token { size_t start; int kind; long value; size_t end; } *next;

static int yylex(void) {
    yylval = next->value;
    return next++->kind;
}

static void yyerror(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
    FILE *file = fopen(arguments[1], "rb");
    fseek(file, 0, SEEK_END);
    size_t length = ftell(file) / 8;
    rewind(file);
    struct token *tokens = malloc(length * sizeof *tokens);
    int record[2];
    for (size_t i = 0; fread(record, 8, 1, file); i++)
        tokens[i] = (struct token){2 * i, record[0] < 0 ? YYEOF : KINDS[record[0]], record[1], 2 * i + 1};
    while (getchar() != EOF) {
        double start = now();
        unsigned long sum = 0;
        for (next = tokens; next < tokens + length; sum = mix(sum, result))
            yyparse();
        printf("%lu %.9f\n", sum << 2 >> 2, now() - start);
        fflush(stdout);
    }
}
