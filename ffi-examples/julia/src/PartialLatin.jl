"""
Exact counts of partial Latin rectangles, through libplr.

The dynamic loader must find `libplr.so.1`: put `PREFIX/lib` on `LD_LIBRARY_PATH`.
"""
module PartialLatin

export PlrError, SadeTable, count_rectangles, label, rook_polynomial, multiplier, entries

const libplr = "libplr.so.1"

const PLR_OK = 0
const PLR_BACKEND_AUTO = 0
const PLR_METHOD_AUTO = 0
const PLR_METHOD_SADE = 1
const PLR_METHOD_ROOK = 2
const PLR_METHOD_BACKTRACK = 3
const PLR_MAX_BOARD_SIDE = 8

const METHODS = (
    auto = PLR_METHOD_AUTO,
    sade = PLR_METHOD_SADE,
    rook = PLR_METHOD_ROOK,
    backtrack = PLR_METHOD_BACKTRACK,
)

"A failed call. `status` is one of the codes in `plr.h`."
struct PlrError <: Exception
    status::Int32
    message::String
end

Base.showerror(io::IO, failure::PlrError) = print(io, "PlrError: ", failure.message)

# The message belongs to the thread, so nothing may yield between a call and its check.
function check(status::Int32)::Nothing
    status == PLR_OK && return nothing
    throw(PlrError(status, unsafe_string(ccall((:plr_last_error, libplr), Cstring, ()))))
end

"The version of the library."
version()::VersionNumber = VersionNumber(unsafe_string(ccall((:plr_version, libplr), Cstring, ())))

function from_limbs(limbs::Union{Vector{UInt64},Tuple{Vararg{UInt64}}})::BigInt
    return foldr((limb, higher) -> (higher << 64) + limb, limbs; init = big(0))
end

"An object of the library, which a finalizer releases."
mutable struct Handle
    address::Ptr{Cvoid}
end

# ccall keeps a handle alive for the length of the call.
Base.cconvert(::Type{Ptr{Cvoid}}, handle::Handle) = handle
Base.unsafe_convert(::Type{Ptr{Cvoid}}, handle::Handle) = handle.address

function acquire(make::Function, release::Function)::Handle
    out = Ref{Ptr{Cvoid}}(C_NULL)
    check(make(out))
    return finalizer(handle -> release(handle.address), Handle(out[]))
end

free_job(job::Ptr{Cvoid})::Nothing = ccall((:plr_job_free, libplr), Cvoid, (Ptr{Cvoid},), job)
free_counter(counter::Ptr{Cvoid})::Nothing =
    ccall((:plr_counter_free, libplr), Cvoid, (Ptr{Cvoid},), counter)
free_counts(counts::Ptr{Cvoid})::Nothing =
    ccall((:plr_counts_free, libplr), Cvoid, (Ptr{Cvoid},), counts)
free_table(table::Ptr{Cvoid})::Nothing =
    ccall((:plr_sade_table_free, libplr), Cvoid, (Ptr{Cvoid},), table)

include("counts.jl")
include("boards.jl")
include("tables.jl")

end
