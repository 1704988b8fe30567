/* Usage: entry_graph ENGINE GROUP REPEATS
 * Labels rectangles as graphs with a vertex for each line and each entry. ENGINE is 0 for dense
 * nauty, 1 for sparse nauty, 2 for Traces and 3 for bliss; GROUP is 0, 1 or 2 for isomorphism,
 * isotopism or paratopism.
 * A rectangle comes as its three sides and its cells, with 0 for an empty one.
 * It makes at least one pass, and prints the seconds that labelling took, and then a hash of each
 * form and its group order. */
#ifdef ONE_WORD
#define WORDSIZE 64
#define MAXN WORDSIZE
#endif
#include <bliss/bliss_C.h>
#include <nausparse.h>
#include <stdint.h>
#include <traces.h>

#include "clock.h"

enum { MAX_SIDE = 128, MAX_VERTICES = MAX_SIDE * (MAX_SIDE + 4), MAX_DEGREE = MAX_SIDE + 1 };
enum { DENSE, SPARSE, TRACES, BLISS };

typedef struct {
    sparsegraph sparse;
    graph *dense;
    BlissGraph *bliss;
    int *partition;
    /* What the latest labelling found. */
    int *labels;
    double mantissa;
    int exponent;
} Encoded;

static void *zeroed(size_t count, size_t size) {
    void *memory = calloc(count + 1, size);
    if (!memory) exit(EXIT_FAILURE);
    return memory;
}

static int neighbours[MAX_VERTICES][MAX_DEGREE], degrees[MAX_VERTICES];

static void join(int a, int b) {
    neighbours[a][degrees[a]++] = b;
    neighbours[b][degrees[b]++] = a;
}

static BlissGraph *bliss_graph(int order, const int *ends_colour) {
    BlissGraph *built = bliss_new(0);
    unsigned colour = 0;
    for (int v = 0; v < order; v++) {
        bliss_add_vertex(built, colour);
        colour += ends_colour[v];
    }
    for (int v = 0; v < order; v++)
        for (int k = 0; k < degrees[v]; k++)
            if (neighbours[v][k] < v) bliss_add_edge(built, v, neighbours[v][k]);
    return built;
}

/* Equal sides must be consecutive. */
static int read_rectangle(int engine, int group, Encoded *out) {
    int side[3];
    if (scanf("%d %d %d", &side[0], &side[1], &side[2]) != 3) return 0;
    const int first[4] = {0, side[0], side[0] + side[1], side[0] + side[1] + side[2]};
    int order = first[3], ends[MAX_VERTICES] = {0};
    memset(degrees, 0, sizeof degrees);
    for (int axis = 0; axis < 3; axis++) {
        const int ends_colour = group != 2 || axis == 2 || side[axis] != side[axis + 1];
        ends[first[axis + 1] - 1] = ends_colour;
        if (group == 2) {
            for (int line = first[axis]; line < first[axis + 1]; line++) join(line, order);
            ends[order++] = ends_colour;
        }
    }
    for (int point = 0; group == 0 && point < side[0]; point++, order++)
        for (int axis = 0; axis < 3; axis++) join(first[axis] + point, order);
    ends[order - 1] = 1;
    for (int cell = 0; cell < side[0] * side[1]; cell++) {
        int symbol;
        if (scanf("%d", &symbol) != 1) exit(EXIT_FAILURE);
        if (!symbol) continue;
        join(order, cell / side[1]);
        join(order, first[1] + cell % side[1]);
        join(order++, first[2] + symbol - 1);
    }
    ends[order - 1] = 1;

    const int words = SETWORDSNEEDED(order);
    size_t arcs = 0;
    for (int v = 0; v < order; v++) arcs += (size_t)degrees[v];
    SG_INIT(out->sparse);
    SG_ALLOC(out->sparse, order, arcs + 1, "entry_graph");
    out->sparse.nv = order;
    out->sparse.nde = 0;
    if (engine == DENSE) out->dense = zeroed((size_t)words * order, sizeof(graph));
    out->labels = zeroed((size_t)order, sizeof(int));
    out->partition = zeroed((size_t)order, sizeof(int));
    for (int v = 0; v < order; v++) {
        out->partition[v] = !ends[v];
        out->sparse.v[v] = out->sparse.nde;
        out->sparse.d[v] = degrees[v];
        for (int k = 0; k < degrees[v]; k++) {
            out->sparse.e[out->sparse.nde++] = neighbours[v][k];
            if (engine == DENSE) ADDONEARC(out->dense, v, neighbours[v][k], words);
        }
    }
    if (engine == BLISS) out->bliss = bliss_graph(order, ends);
    return 1;
}

static void label(int engine, Encoded *input) {
    static DEFAULTOPTIONS_GRAPH(dense_options);
    static DEFAULTOPTIONS_SPARSEGRAPH(sparse_options);
    int *labels = input->labels;
    static int partition[MAX_VERTICES], orbits[MAX_VERTICES];
    static graph dense_form[MAX_VERTICES * SETWORDSNEEDED(MAX_VERTICES)];
    static SG_DECL(sparse_form);
    const int order = input->sparse.nv;
    statsblk stats = {0};

    dense_options.getcanon = sparse_options.getcanon = TRUE;
    dense_options.defaultptn = sparse_options.defaultptn = FALSE;
    for (int v = 0; v < order; v++) labels[v] = v;
    memcpy(partition, input->partition, (size_t)order * sizeof(int));
    if (engine == DENSE) {
        densenauty(input->dense, labels, partition, orbits, &dense_options, &stats, SETWORDSNEEDED(order), order,
                   dense_form);
    } else if (engine == SPARSE) {
        sparsenauty(&input->sparse, labels, partition, orbits, &sparse_options, &stats, &sparse_form);
    } else if (engine == BLISS) {
        BlissStats found;
        const unsigned *places = bliss_find_canonical_labeling(input->bliss, NULL, NULL, &found);
        for (int v = 0; v < order; v++) labels[places[v]] = v;
        stats.grpsize1 = (double)found.group_size_approx;
    } else {
#ifndef ONE_WORD
        static DEFAULTOPTIONS_TRACES(options);
        TracesStats found;
        options.getcanon = TRUE;
        options.defaultptn = FALSE;
        Traces(&input->sparse, labels, partition, orbits, &options, &found, &sparse_form);
        stats.grpsize1 = found.grpsize1;
        stats.grpsize2 = found.grpsize2;
#endif
    }
    input->mantissa = stats.grpsize1;
    input->exponent = stats.grpsize2;
}

static void report(const Encoded *input) {
    static int places[MAX_VERTICES];
    const int order = input->sparse.nv;
    uint64_t hash = 0;
    for (int v = 0; v < order; v++) places[input->labels[v]] = v;
    for (int v = 0; v < order; v++) {
        for (int k = 0; k < input->sparse.d[v]; k++) {
            uint64_t arc = (uint64_t)places[v] << 16 | (uint64_t)places[input->sparse.e[input->sparse.v[v] + k]];
            for (int round = 0; round < 3; round++) arc = (arc ^ arc >> 31) * 0x9e3779b97f4a7c15u;
            hash += arc;
        }
    }
    printf("%llu %.12fe%d\n", (unsigned long long)hash, input->mantissa, input->exponent);
}

int main(int argc, char **argv) {
    static Encoded inputs[1 << 16];
    size_t count = 0;
    if (argc != 4) return EXIT_FAILURE;
    const int engine = atoi(argv[1]);
    while (count < sizeof inputs / sizeof *inputs && read_rectangle(engine, atoi(argv[2]), &inputs[count])) count++;

    const double start = seconds_now();
    int repeats = atoi(argv[3]);
    do {
        for (size_t i = 0; i < count; i++) label(engine, &inputs[i]);
    } while (--repeats > 0);
    printf("%.9f\n", seconds_now() - start);
    for (size_t i = 0; i < count; i++) report(&inputs[i]);
    return 0;
}
