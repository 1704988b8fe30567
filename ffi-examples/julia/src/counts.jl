mutable struct Watcher
    job::Handle
    progress::Function
    failure::Any
end

# An exception must not unwind through the library, so it cancels the job and is thrown later.
function report(user_data::Ptr{Cvoid}, stage::Cstring, done::UInt64, total::UInt64)::Nothing
    watcher = unsafe_pointer_to_objref(user_data)::Watcher
    watcher.failure === nothing || return nothing
    try
        reenable_sigint(() -> watcher.progress(unsafe_string(stage), done, total))
    catch failure
        watcher.failure = failure
        ccall((:plr_job_cancel, libplr), Int32, (Ptr{Cvoid},), watcher.job)
    end
    return nothing
end

"Calls `work(job)`, which returns a status. Ctrl-C waits for the next report of progress."
function with_job(
    work::Function;
    threads::Integer = 0,
    memory::Union{Integer,Nothing} = nothing,
    work_dir::Union{AbstractString,Nothing} = nothing,
    progress::Function = (stage, done, total) -> nothing,
)::Int32
    job = acquire(out -> ccall((:plr_job_new, libplr), Int32, (Ref{Ptr{Cvoid}},), out), free_job)
    check(ccall((:plr_job_set_threads, libplr), Int32, (Ptr{Cvoid}, Csize_t), job, threads))
    if memory !== nothing
        check(ccall((:plr_job_set_memory, libplr), Int32, (Ptr{Cvoid}, UInt64), job, memory))
    end
    if work_dir !== nothing
        check(ccall((:plr_job_set_work_dir, libplr), Int32, (Ptr{Cvoid}, Cstring), job, work_dir))
    end

    watcher = Watcher(job, progress, nothing)
    callback = @cfunction(report, Cvoid, (Ptr{Cvoid}, Cstring, UInt64, UInt64))
    status = GC.@preserve watcher begin
        check(ccall(
            (:plr_job_set_progress_callback, libplr), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ptr{Cvoid}),
            job, callback, pointer_from_objref(watcher),
        ))
        disable_sigint(() -> work(job))
    end
    watcher.failure === nothing || throw(watcher.failure)
    return status
end

function count_of_weight(counts::Handle, weight::UInt64)::BigInt
    limbs, used = Ref{Ptr{UInt64}}(C_NULL), Ref{Csize_t}(0)
    check(ccall(
        (:plr_counts_limbs, libplr), Int32, (Ptr{Cvoid}, UInt64, Ref{Ptr{UInt64}}, Ref{Csize_t}),
        counts, weight, limbs, used,
    ))
    return GC.@preserve counts from_limbs(unsafe_wrap(Array, limbs[], Int(used[])))
end

"The counts that `make(job, out)` gives."
function counts_from(make::Function; options...)::Dict{Int,BigInt}
    counts = acquire(out -> with_job(job -> make(job, out); options...), free_counts)
    lightest, heaviest = Ref{UInt64}(0), Ref{UInt64}(0)
    check(ccall(
        (:plr_counts_weights, libplr), Int32, (Ptr{Cvoid}, Ref{UInt64}, Ref{UInt64}),
        counts, lightest, heaviest,
    ))
    return Dict{Int,BigInt}(Int(m) => count_of_weight(counts, m) for m in lightest[]:heaviest[])
end

function new_counter(
    r::Integer,
    s::Integer,
    n::Integer,
    weights::Weights,
    method::Symbol,
    third_side::Union{Integer,Nothing},
)::Handle
    how = choice(METHODS, method)
    counter = acquire(free_counter) do out
        ccall(
            (:plr_counter_new, libplr), Int32, (UInt64, UInt64, UInt64, Ref{Ptr{Cvoid}}),
            r, s, n, out,
        )
    end
    check(ccall(
        (:plr_counter_set_weights, libplr), Int32, (Ptr{Cvoid}, UInt64, UInt64),
        counter, first(weights), last(weights),
    ))
    check(ccall(
        (:plr_counter_set_method, libplr), Int32, (Ptr{Cvoid}, UInt32), counter, how,
    ))
    if third_side !== nothing
        check(ccall(
            (:plr_counter_set_third_side, libplr), Int32, (Ptr{Cvoid}, UInt64), counter, third_side,
        ))
    end
    return counter
end

"""
    count_rectangles(r, s, n; weights, method = :auto, third_side, threads, memory, work_dir, progress)

The number of partial Latin rectangles of each weight, as a `Dict{Int,BigInt}`.

`method` is `:auto`, `:signed`, `:sade`, `:rook`, `:chromatic`, `:inclusion_exclusion`, `:algebraic`
or `:backtrack`. `third_side` is the length of the side that stays off the board, which by default is
the longest. `progress(stage, done, total)` is called about ten times a second; an exception in it
stops the count.
"""
function count_rectangles(
    r::Integer,
    s::Integer,
    n::Integer;
    weights::Weights = 0:typemax(Int),
    method::Symbol = :auto,
    third_side::Union{Integer,Nothing} = nothing,
    options...,
)::Dict{Int,BigInt}
    counter = new_counter(r, s, n, weights, method, third_side)
    return counts_from(; options...) do job, out
        ccall(
            (:plr_counter_run, libplr), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}),
            counter, job, out,
        )
    end
end

struct plr_estimate
    seconds::Float64
    memory::UInt64
    disk::UInt64
    method::UInt32
end

"The estimate that `make(job, out)` gives."
function estimate_from(make::Function; options...)::NamedTuple
    out = Ref{plr_estimate}()
    check(with_job(job -> make(job, out); options...))
    cost = out[]
    method = findfirst(==(cost.method), METHODS)
    return (method = method, seconds = cost.seconds, memory = cost.memory, disk = cost.disk)
end

"""
    estimate_count(r, s, n; shard = 0, shards = 1, ...)

The `method`, `seconds`, `memory` and `disk` that `count_rectangles` or `count_shard` would take with
the same options. It answers even for a count that would be refused.
"""
function estimate_count(
    r::Integer,
    s::Integer,
    n::Integer;
    shard::Integer = 0,
    shards::Integer = 1,
    weights::Weights = 0:typemax(Int),
    method::Symbol = :auto,
    third_side::Union{Integer,Nothing} = nothing,
    options...,
)::NamedTuple
    counter = new_counter(r, s, n, weights, method, third_side)
    return estimate_from(; options...) do job, out
        ccall(
            (:plr_counter_estimate_beyond_limits, libplr), Int32,
            (Ptr{Cvoid}, UInt64, UInt64, Ptr{Cvoid}, Ref{plr_estimate}),
            counter, shard, shards, job, out,
        )
    end
end

"""
    count_shard(r, s, n; shard, shards, work_dir, ...)

Does one part of `count_rectangles`, and leaves it in `work_dir` for `merge_shards`. As in the program,
`shard` is from 0 to `shards - 1`.
"""
function count_shard(
    r::Integer,
    s::Integer,
    n::Integer;
    shard::Integer,
    shards::Integer,
    work_dir::AbstractString,
    weights::Weights = 0:typemax(Int),
    method::Symbol = :auto,
    third_side::Union{Integer,Nothing} = nothing,
    options...,
)::Nothing
    counter = new_counter(r, s, n, weights, method, third_side)
    status = with_job(; work_dir = work_dir, options...) do job
        ccall(
            (:plr_counter_run_shard, libplr), Int32, (Ptr{Cvoid}, UInt64, UInt64, Ptr{Cvoid}),
            counter, shard, shards, job,
        )
    end
    return check(status)
end

"The counts from these work directories or shard files, which must hold each shard of one count once."
function merge_shards(paths::AbstractVector{<:AbstractString})::Dict{Int,BigInt}
    return counts_from() do _, out
        ccall(
            (:plr_merge_shards, libplr), Int32, (Ptr{Cstring}, Csize_t, Ref{Ptr{Cvoid}}),
            paths, length(paths), out,
        )
    end
end
