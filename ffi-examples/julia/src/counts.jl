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

"""
    count_rectangles(r, s, n; weights, method = :auto, threads, memory, work_dir, progress)

The number of partial Latin rectangles of each weight, as a `Dict{Int,BigInt}`.

`method` is `:auto`, `:signed`, `:sade`, `:rook`, `:chromatic`, `:inclusion_exclusion`, `:algebraic`
or `:backtrack`. `progress(stage, done, total)` is called about ten times a second; an exception in it
stops the count.
"""
function count_rectangles(
    r::Integer,
    s::Integer,
    n::Integer;
    weights::Weights = 0:typemax(Int),
    method::Symbol = :auto,
    options...,
)::Dict{Int,BigInt}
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
    return counts_from(; options...) do job, out
        ccall(
            (:plr_counter_run, libplr), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}),
            counter, job, out,
        )
    end
end
