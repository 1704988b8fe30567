"""
Counts, classes, formulas and single partial Latin rectangles, through libplr.

The dynamic loader must find `libplr.so.1`: put `PREFIX/lib` on `LD_LIBRARY_PATH`.
"""
module PartialLatin

export PlrError, SadeTable, count_rectangles, label, label_wide, each_board, rook_polynomial
export estimate_count, count_shard, merge_shards
export multiplier, entries, wide_entries
export count_classes, count_unbounded_classes, count_fixed, each_class, Formula, terms
export search_classes, board_polynomials
export Rectangle, canonise, canonical_form, symmetry_group, equivalence
export complete, obstacle, count_completions, estimate_completions, each_completion
export random_rectangles
export properties, measure, select_rectangles, each_substructure, are_orthogonal
export to_notation, permutation_group

const libplr = "libplr.so.1"

const PLR_OK = 0
const PLR_BACKEND_AUTO = 0
const PLR_METHOD_AUTO = 0
const PLR_METHOD_SADE = 1
const PLR_METHOD_ROOK = 2
const PLR_METHOD_BACKTRACK = 3
const PLR_METHOD_CHROMATIC = 4
const PLR_METHOD_INCLUSION_EXCLUSION = 5
const PLR_METHOD_ALGEBRAIC = 6
const PLR_METHOD_BURNSIDE = 7
const PLR_METHOD_CONSTRUCTIVE = 8
const PLR_METHOD_SIGNED = 9
const PLR_UNDER_ISOMORPHISM = 0
const PLR_UNDER_ISOTOPISM = 1
const PLR_UNDER_PARATOPISM = 2
const PLR_UNDER_LOOPS = 3
const PLR_UNDER_TYPES = 4
const PLR_UNDER_ROWS_COLUMNS = 5
const PLR_MAX_BOARD_SIDE = 8

const METHODS = (
    auto = PLR_METHOD_AUTO,
    sade = PLR_METHOD_SADE,
    rook = PLR_METHOD_ROOK,
    backtrack = PLR_METHOD_BACKTRACK,
    chromatic = PLR_METHOD_CHROMATIC,
    inclusion_exclusion = PLR_METHOD_INCLUSION_EXCLUSION,
    algebraic = PLR_METHOD_ALGEBRAIC,
    burnside = PLR_METHOD_BURNSIDE,
    constructive = PLR_METHOD_CONSTRUCTIVE,
    signed = PLR_METHOD_SIGNED,
)

const EQUIVALENCES = (
    isomorphism = PLR_UNDER_ISOMORPHISM,
    isotopism = PLR_UNDER_ISOTOPISM,
    paratopism = PLR_UNDER_PARATOPISM,
    main = PLR_UNDER_PARATOPISM,
)

const CLASS_KINDS = (;
    EQUIVALENCES...,
    loops = PLR_UNDER_LOOPS,
    types = PLR_UNDER_TYPES,
    rows_columns = PLR_UNDER_ROWS_COLUMNS,
)

const Weights = Union{Integer,UnitRange{<:Integer}}

function choice(codes::NamedTuple, name::Symbol)::UInt32
    haskey(codes, name) || throw(ArgumentError("there is no :$name: choose from $(keys(codes))"))
    return codes[name]
end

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

# A copy would hold the address without the finalizer, and so outlive the object. No handle that
# reaches a user can change, so a deep copy may share it.
Base.deepcopy_internal(handle::Handle, ::IdDict)::Handle = handle

"Takes over an object that the library has made."
adopt(address::Ptr{Cvoid}, release::Function)::Handle =
    finalizer(handle -> release(handle.address), Handle(address))

function acquire(make::Function, release::Function)::Handle
    out = Ref{Ptr{Cvoid}}(C_NULL)
    check(make(out))
    return adopt(out[], release)
end

free_job(job::Ptr{Cvoid})::Nothing = ccall((:plr_job_free, libplr), Cvoid, (Ptr{Cvoid},), job)
free_counter(counter::Ptr{Cvoid})::Nothing =
    ccall((:plr_counter_free, libplr), Cvoid, (Ptr{Cvoid},), counter)
free_counts(counts::Ptr{Cvoid})::Nothing =
    ccall((:plr_counts_free, libplr), Cvoid, (Ptr{Cvoid},), counts)
free_table(table::Ptr{Cvoid})::Nothing =
    ccall((:plr_sade_table_free, libplr), Cvoid, (Ptr{Cvoid},), table)
free_polynomial(polynomial::Ptr{Cvoid})::Nothing =
    ccall((:plr_polynomial_free, libplr), Cvoid, (Ptr{Cvoid},), polynomial)
free_board_polynomials(polynomials::Ptr{Cvoid})::Nothing =
    ccall((:plr_board_polynomials_free, libplr), Cvoid, (Ptr{Cvoid},), polynomials)
free_generator(generator::Ptr{Cvoid})::Nothing =
    ccall((:plr_generator_free, libplr), Cvoid, (Ptr{Cvoid},), generator)
free_boards(boards::Ptr{Cvoid})::Nothing =
    ccall((:plr_boards_free, libplr), Cvoid, (Ptr{Cvoid},), boards)
free_rectangle(rectangle::Ptr{Cvoid})::Nothing =
    ccall((:plr_rectangle_free, libplr), Cvoid, (Ptr{Cvoid},), rectangle)
free_group(group::Ptr{Cvoid})::Nothing =
    ccall((:plr_group_free, libplr), Cvoid, (Ptr{Cvoid},), group)

"The string that `make(out)` hands over."
function take_text(make::Function)::String
    out = Ref{Cstring}()
    check(make(out))
    text = unsafe_string(out[])
    ccall((:plr_string_free, libplr), Cvoid, (Cstring,), out[])
    return text
end

include("counts.jl")
include("rectangles.jl")
include("streams.jl")
include("completions.jl")
include("properties.jl")
include("export.jl")
include("classes.jl")
include("searches.jl")
include("polynomials.jl")
include("boards.jl")
include("tables.jl")

end
