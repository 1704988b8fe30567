// Usage: count R S N
// Counts by two methods, and prints the counts and their total if the methods agree.
#include <iostream>
#include <numeric>
#include <string>

#include "plr.hpp"

int main(int argc, char **argv) try {
    if (argc != 4) throw std::invalid_argument("usage: count R S N");
    const uint64_t r = std::stoull(argv[1]), s = std::stoull(argv[2]), n = std::stoull(argv[3]);

    const plr::Job job(2);
    const std::vector<mpz_class> counts = plr::count(r, s, n, PLR_METHOD_ROOK, job);
    if (counts != plr::count(r, s, n, PLR_METHOD_SADE, job)) {
        throw std::logic_error("the methods disagree");
    }
    for (size_t weight = 0; weight < counts.size(); weight++) {
        std::cout << weight << ' ' << counts[weight] << '\n';
    }
    std::cout << "# total " << std::accumulate(counts.begin(), counts.end(), mpz_class(0)) << '\n';
} catch (const std::exception &error) {
    std::cerr << "count: " << error.what() << '\n';
    return 1;
}
