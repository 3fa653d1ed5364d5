/* A solver in C, for schemes whose terminals fall into groups, with every pair allowed between two
 * groups. It answers with the value alone: half the sum of the minimum cuts round the groups.
 *
 *     cc -O2 -o cuts examples/solvers/cuts.c
 *     karzanov fuzz --command ./cuts --integer-labels
 *     karzanov fuzz --command ./cuts --integer-labels --max-capacity 1e12
 *
 * The first campaign finds that 64 bits overflow. The second keeps within them, and passes.
 */
#include <ctype.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NODES = 512 };

static int n;
static uint64_t capacity[MAX_NODES][MAX_NODES], room[MAX_NODES][MAX_NODES];
static bool allowed[MAX_NODES][MAX_NODES], is_terminal[MAX_NODES];

static void unsupported(const char *why) {
    printf("{\"unsupported\": \"%s\"}\n", why);
    exit(0);
}

/* ---- Just enough JSON for nested lists of whole numbers ---- */

static char input[1 << 22];
static char *cursor;
static int depth;

static void open_list(const char *key) {
    cursor = strstr(input, key);
    if (!cursor || !(cursor = strchr(cursor, '['))) {
        fprintf(stderr, "the instance has no list %s\n", key);
        exit(1);
    }
    cursor++;
    depth = 1;
}

/* Moves to the next number, and is false at the end of the list. */
static bool more(void) {
    for (; *cursor && depth > 0 && !isdigit((unsigned char)*cursor); cursor++) {
        if (*cursor == '"' || *cursor == '-') unsupported("only whole numbers from 0 up are read");
        depth += (*cursor == '[') - (*cursor == ']');
    }
    return *cursor && depth > 0;
}

static uint64_t read_number(void) { return more() ? strtoull(cursor, &cursor, 10) : 0; }

static int read_node(void) {
    uint64_t node = read_number();
    if (node >= MAX_NODES) unsupported("a node's number is too large");
    if ((int)node >= n) n = (int)node + 1;
    return (int)node;
}

static void read_instance(void) {
    if (fread(input, 1, sizeof input, stdin) == sizeof input) unsupported("the input is too long");
    for (open_list("\"edges\""); more();) {
        int u = read_node(), v = read_node();
        capacity[u][v] = capacity[v][u] = capacity[u][v] + read_number();
    }
    for (open_list("\"pairs\""); more();) {
        int s = read_node(), t = read_node();
        allowed[s][t] = allowed[t][s] = is_terminal[s] = is_terminal[t] = true;
    }
}

/* ---- Minimum cuts, by Edmonds and Karp's method ---- */

static bool in_group_of(int s, int t) { return is_terminal[t] && !allowed[s][t]; }

/* Fills a shortest path from the group of s to a partner, and gives the amount: 0 if none. */
static uint64_t augment(int s) {
    int before[MAX_NODES], queue[MAX_NODES], head = 0, tail = 0;
    for (int v = 0; v < n; v++) {
        before[v] = in_group_of(s, v) ? v : -1;
        if (before[v] == v) queue[tail++] = v;
    }
    for (; head < tail && !allowed[s][queue[head]]; head++)
        for (int v = 0; v < n; v++)
            if (before[v] < 0 && room[queue[head]][v] > 0) {
                before[v] = queue[head];
                queue[tail++] = v;
            }
    if (head == tail) return 0;

    uint64_t amount = UINT64_MAX;
    for (int v = queue[head]; before[v] != v; v = before[v])
        if (room[before[v]][v] < amount) amount = room[before[v]][v];
    for (int v = queue[head]; before[v] != v; v = before[v]) {
        room[before[v]][v] -= amount;
        room[v][before[v]] += amount;
    }
    return amount;
}

static uint64_t minimum_cut_round_group(int s) {
    for (int u = 0; u < n; u++) memcpy(room[u], capacity[u], (size_t)n * sizeof room[u][0]);
    uint64_t cut = 0, amount;
    while ((amount = augment(s)) > 0) cut += amount;
    return cut;
}

int main(void) {
    read_instance();
    uint64_t cuts = 0;
    for (int s = 0; s < n; s++) {
        bool first_of_group = is_terminal[s];
        for (int t = 0; t < s && is_terminal[s]; t++)
            if (in_group_of(s, t)) {
                if (memcmp(allowed[s], allowed[t], sizeof allowed[s]) != 0)
                    unsupported("the terminals do not fall into disjoint groups");
                first_of_group = false;
            }
        if (first_of_group) cuts += minimum_cut_round_group(s);
    }
    printf("{\"value\": \"%" PRIu64 "/2\"}\n", cuts);
    return 0;
}
