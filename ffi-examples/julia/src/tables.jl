struct plr_sade_entry
    sade_number::UInt64
    automorphisms::UInt64
    shared_with_transpose::UInt64
    rectangles::NTuple{8,UInt64}
    multiplier::NTuple{8,UInt64}
end

struct plr_wide_entry
    board::plr_wide_mask
    automorphisms::plr_wide_order
    shared_with_transpose::UInt64
    rectangles::NTuple{14,UInt64}
    multiplier::NTuple{14,UInt64}
end

"A level of Sade's method, mapped from its file."
struct SadeTable
    handle::Handle
end

"Opens a `.plrt` file."
function SadeTable(file::AbstractString)::SadeTable
    handle = acquire(free_table) do out
        ccall((:plr_sade_table_open, libplr), Int32, (Cstring, Ref{Ptr{Cvoid}}), file, out)
    end
    return SadeTable(handle)
end

"The Sade multiplier of a 0/1 matrix. Missing rows and columns count as empty."
function multiplier(table::SadeTable, board::AbstractMatrix{<:Integer})::BigInt
    entry = Ref{plr_wide_entry}()
    check(ccall(
        (:plr_sade_table_lookup_wide, libplr), Int32,
        (Ptr{Cvoid}, plr_wide_mask, Ref{plr_wide_entry}),
        table.handle, to_wide_mask(board), entry,
    ))
    return from_limbs(entry[].multiplier)
end

"Calls `visit` on each entry that `read_page(first, batch, filled)` gives, a page at a time."
function each_entry(read_page::Function, visit::Function, entry_type::DataType)::Nothing
    batch = Vector{entry_type}(undef, 1024)
    filled = Ref{Csize_t}(0)
    visited = UInt64(0)
    while true
        check(read_page(visited, batch, filled))
        filled[] == 0 && return nothing
        foreach(entry -> visit(describe(entry)), view(batch, 1:Int(filled[])))
        visited += filled[]
    end
end

describe(entry::plr_sade_entry)::NamedTuple =
    (sade_number = entry.sade_number, automorphisms = entry.automorphisms, values_of(entry)...)

describe(entry::plr_wide_entry)::NamedTuple =
    (rows = entry.board.rows, automorphisms = from_wide_order(entry.automorphisms), values_of(entry)...)

function values_of(entry::Union{plr_sade_entry,plr_wide_entry})::NamedTuple
    return (
        shared_with_transpose = entry.shared_with_transpose != 0,
        rectangles = from_limbs(entry.rectangles),
        multiplier = from_limbs(entry.multiplier),
    )
end

"Calls `visit` on each entry, in order of Sade number."
function entries(visit::Function, table::SadeTable)::Nothing
    return each_entry(visit, plr_sade_entry) do position, batch, filled
        ccall(
            (:plr_sade_table_read, libplr), Int32,
            (Ptr{Cvoid}, UInt64, Ptr{plr_sade_entry}, Csize_t, Ref{Csize_t}),
            table.handle, position, batch, length(batch), filled,
        )
    end
end

"As `entries`, for a table with any sides. Cell `(i, j)` of a board is bit `j - 1` of `rows[i]`."
function wide_entries(visit::Function, table::SadeTable)::Nothing
    return each_entry(visit, plr_wide_entry) do position, batch, filled
        ccall(
            (:plr_sade_table_read_wide, libplr), Int32,
            (Ptr{Cvoid}, UInt64, Ptr{plr_wide_entry}, Csize_t, Ref{Csize_t}),
            table.handle, position, batch, length(batch), filled,
        )
    end
end
