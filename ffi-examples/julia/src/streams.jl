"The cells in one batch of rectangles. Ctrl-C is heard between batches."
const BATCH_CELLS = 1 << 16

"""
Reads the stream that `start(job, out)` makes and `free` releases. `next(stream, filled)` fills a batch,
and `visit(k)` takes its item `k`. A stream calls back into the job, so it is read within `with_job`.
"""
function read_batches(start::Function, free::Function, next::Function, visit::Function; options...)::Nothing
    function read_all(job::Handle)::Int32
        out = Ref{Ptr{Cvoid}}(C_NULL)
        status = start(job, out)
        status == PLR_OK || return status
        stream = adopt(out[], free)
        filled = Ref{Csize_t}(0)
        while true
            status = next(stream, filled)
            (status == PLR_OK && filled[] > 0) || return status
            reenable_sigint(() -> foreach(visit, 1:Int(filled[])))
        end
    end
    return check(with_job(read_all; options...))
end

"""
Calls `visit` with each `r` × `s` rectangle of the generator that `start(job, out)` makes, as a matrix
with 0 for an empty cell.
"""
function read_generator(start::Function, visit::Function, r::Integer, s::Integer; options...)::Nothing
    # The library has accepted the sides by the time that a batch is made.
    batch = zeros(UInt8, 0, 0, 0)
    function next(generator::Handle, filled::Ref{Csize_t})::Int32
        isempty(batch) && (batch = zeros(UInt8, s, r, cld(BATCH_CELLS, Int(r) * Int(s))))
        return ccall(
            (:plr_generator_next, libplr), Int32, (Ptr{Cvoid}, Ptr{UInt8}, Csize_t, Ref{Csize_t}),
            generator, batch, size(batch, 3), filled,
        )
    end
    visit_item(k::Int) = visit(Matrix{Int}(permutedims(batch[:, :, k])))
    return read_batches(start, free_generator, next, visit_item; options...)
end

"""
    random_rectangles(r, s, n; weight = r * s, count = 1, seed = rand(UInt64), threads, progress)

`count` uniform random `rectangles`, as matrices with 0 for an empty cell, and whether their
distribution `is_exact` or only approximately uniform.
"""
function random_rectangles(
    r::Integer,
    s::Integer,
    n::Integer;
    weight::Integer = big(r) * s,
    count::Integer = 1,
    seed::Integer = rand(UInt64),
    options...,
)::NamedTuple
    rectangles = Matrix{Int}[]
    is_exact = Ref{UInt32}(0)
    read_generator(rectangle -> push!(rectangles, rectangle), r, s; options...) do job, out
        ccall(
            (:plr_random_rectangles, libplr), Int32,
            (UInt64, UInt64, UInt64, UInt64, UInt64, UInt64, Ptr{Cvoid}, Ref{UInt32}, Ref{Ptr{Cvoid}}),
            r, s, n, weight, seed, count, job, is_exact, out,
        )
    end
    return (rectangles = rectangles, is_exact = is_exact[] != 0)
end
