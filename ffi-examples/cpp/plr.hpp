// A thin C++11 layer over plr.h: handles that release themselves, exceptions, and mpz_class.
#pragma once

#include <gmpxx.h>
#include <plr.h>

#include <memory>
#include <stdexcept>
#include <vector>

namespace plr {

class Error : public std::runtime_error {
public:
    explicit Error(plr_status code) : std::runtime_error(plr_last_error()), status(code) {}
    plr_status status;
};

inline void check(plr_status status) {
    if (status != PLR_OK) throw Error(status);
}

template <class T>
using Handle = std::unique_ptr<T, void (*)(T *)>;

// Calls make(arguments..., &pointer), and takes ownership of the pointer.
template <class T, class Make, class... Arguments>
Handle<T> acquire(void (*release)(T *), Make make, Arguments... arguments) {
    T *pointer = nullptr;
    check(make(arguments..., &pointer));
    return Handle<T>(pointer, release);
}

class Job {
public:
    explicit Job(size_t threads = 0) : handle_(acquire(plr_job_free, plr_job_new)) {
        check(plr_job_set_threads(get(), threads));
    }
    // Any thread may call this.
    void cancel() const { check(plr_job_cancel(get())); }
    plr_job *get() const { return handle_.get(); }

private:
    Handle<plr_job> handle_;
};

// Item m is the number of partial Latin rectangles of weight m.
inline std::vector<mpz_class> count(uint64_t rows, uint64_t columns, uint64_t symbols,
                                    plr_method method = PLR_METHOD_AUTO, const Job &job = Job()) {
    const auto counter = acquire(plr_counter_free, plr_counter_new, rows, columns, symbols);
    check(plr_counter_set_method(counter.get(), method));
    const auto counts = acquire(plr_counts_free, plr_counter_run, counter.get(), job.get());

    uint64_t last = 0;
    check(plr_counts_weights(counts.get(), nullptr, &last));
    std::vector<mpz_class> result(last + 1);
    for (uint64_t weight = 0; weight <= last; weight++) {
        const uint64_t *limbs = nullptr;
        size_t length = 0;
        check(plr_counts_limbs(counts.get(), weight, &limbs, &length));
        mpz_import(result[weight].get_mpz_t(), length, -1, sizeof *limbs, 0, 0, limbs);
    }
    return result;
}

}  // namespace plr
