"""
    Formula(m; method = :auto, threads, memory, work_dir, progress)

The polynomial f_m, which is m! times the number of rectangles of weight m. Call it with r, s and n.
`method` is `:auto`, `:rook`, `:chromatic` or `:inclusion_exclusion`.
"""
struct Formula
    handle::Handle

    function Formula(m::Integer; method::Symbol = :auto, options...)
        how = choice(METHODS, method)
        handle = acquire(free_polynomial) do out
            with_job(; options...) do job
                ccall(
                    (:plr_formula, libplr), Int32, (UInt64, UInt32, Ptr{Cvoid}, Ref{Ptr{Cvoid}}),
                    m, how, job, out,
                )
            end
        end
        return new(handle)
    end
end

function (f::Formula)(r::Integer, s::Integer, n::Integer)::BigInt
    value = take_text() do out
        ccall(
            (:plr_polynomial_evaluate, libplr), Int32,
            (Ptr{Cvoid}, Cstring, Cstring, Cstring, Ref{Cstring}),
            f.handle, string(r), string(s), string(n), out,
        )
    end
    return parse(BigInt, value)
end

"The coefficient of each monomial symmetric polynomial, by its exponents in descending order."
function terms(f::Formula)::Dict{NTuple{3,Int},BigInt}
    handle, total = f.handle, Ref{Csize_t}(0)
    check(ccall((:plr_polynomial_length, libplr), Int32, (Ptr{Cvoid}, Ref{Csize_t}), handle, total))
    found = Dict{NTuple{3,Int},BigInt}()
    exponents, coefficient = zeros(UInt32, 3), Ref{Cstring}()
    GC.@preserve handle for index in 0:Int(total[])-1
        check(ccall(
            (:plr_polynomial_term, libplr), Int32, (Ptr{Cvoid}, Csize_t, Ptr{UInt32}, Ref{Cstring}),
            handle, index, exponents, coefficient,
        ))
        found[Tuple(Int.(exponents))] = parse(BigInt, unsafe_string(coefficient[]))
    end
    return found
end

"""
    board_polynomials(r, s; weights, threads, memory, work_dir, progress)

For each possible weight m, the vector `c` for which the rectangles on n symbols number the sum of
`c[k + 1] * binomial(n, k)`, for k from 0 to m.
"""
function board_polynomials(
    r::Integer,
    s::Integer;
    weights::Weights = 0:typemax(Int),
    options...,
)::Dict{Int,Vector{BigInt}}
    handle = acquire(free_board_polynomials) do out
        with_job(; options...) do job
            ccall(
                (:plr_board_formula, libplr), Int32,
                (UInt64, UInt64, UInt64, UInt64, Ptr{Cvoid}, Ref{Ptr{Cvoid}}),
                r, s, first(weights), last(weights), job, out,
            )
        end
    end
    function coefficient(m::Int, k::Int)::BigInt
        digits = take_text() do out
            ccall(
                (:plr_board_polynomials_coefficient, libplr), Int32,
                (Ptr{Cvoid}, UInt64, UInt64, Ref{Cstring}),
                handle, m, k, out,
            )
        end
        return parse(BigInt, digits)
    end
    possible = Int(first(weights)):Int(min(last(weights), big(r) * s))
    return Dict{Int,Vector{BigInt}}(m => [coefficient(m, k) for k in 0:m] for m in possible)
end
