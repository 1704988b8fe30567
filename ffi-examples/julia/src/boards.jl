"The mask of a 0/1 matrix: cell `(i, j)` is bit `8(i - 1) + (j - 1)`."
function to_mask(board::AbstractMatrix{<:Integer})::UInt64
    if maximum(size(board)) > PLR_MAX_BOARD_SIDE
        throw(ArgumentError("a board has at most $(PLR_MAX_BOARD_SIDE) rows and columns"))
    end
    mask = UInt64(0)
    Base.require_one_based_indexing(board)
    for i in axes(board, 1), j in axes(board, 2)
        mask |= UInt64(Bool(board[i, j])) << (8 * (i - 1) + (j - 1))
    end
    return mask
end

"The Sade number of a 0/1 matrix, and the order of its automorphism group."
function label(board::AbstractMatrix{<:Integer})::NamedTuple
    number, order = Ref{UInt64}(0), Ref{UInt64}(0)
    check(ccall(
        (:plr_board_label, libplr), Int32,
        (UInt32, Csize_t, Csize_t, UInt64, Ref{UInt64}, Ref{UInt64}),
        PLR_BACKEND_AUTO, size(board, 1), size(board, 2), to_mask(board), number, order,
    ))
    return (sade_number = number[], automorphisms = order[])
end

"The same for many masks at once, which is far faster."
function label(rows::Integer, columns::Integer, masks::Vector{UInt64})::NamedTuple
    numbers, orders = similar(masks), similar(masks)
    check(ccall(
        (:plr_board_label_batch, libplr), Int32,
        (UInt32, Csize_t, Csize_t, Ptr{UInt64}, Csize_t, Ptr{UInt64}, Ptr{UInt64}),
        PLR_BACKEND_AUTO, rows, columns, masks, length(masks), numbers, orders,
    ))
    return (sade_numbers = numbers, automorphisms = orders)
end

"Item `k + 1` is the number of ways to put `k` rooks on the cells of a 0/1 matrix."
function rook_polynomial(board::AbstractMatrix{<:Integer})::Vector{UInt64}
    coefficients = zeros(UInt64, minimum(size(board)) + 1)
    check(ccall(
        (:plr_board_rook_polynomial, libplr), Int32,
        (Csize_t, Csize_t, UInt64, Ptr{UInt64}, Csize_t),
        size(board, 1), size(board, 2), to_mask(board), coefficients, length(coefficients),
    ))
    return coefficients
end

const PLR_MAX_WIDE_BOARD_SIDE = 16

"The boards in one batch. Ctrl-C is heard between batches."
const BATCH_BOARDS = 1 << 12

struct plr_wide_mask
    rows::NTuple{16,UInt16}
end

struct plr_wide_order
    low::UInt64
    high::UInt64
end

"The rows of a 0/1 matrix of up to 16×16 cells: cell `(i, j)` is bit `j - 1` of row `i`."
function to_wide_mask(board::AbstractMatrix{<:Integer})::plr_wide_mask
    if maximum(size(board)) > PLR_MAX_WIDE_BOARD_SIDE
        throw(ArgumentError("a board has at most $(PLR_MAX_WIDE_BOARD_SIDE) rows and columns"))
    end
    rows = zeros(UInt16, PLR_MAX_WIDE_BOARD_SIDE)
    Base.require_one_based_indexing(board)
    for i in axes(board, 1), j in axes(board, 2)
        rows[i] |= UInt16(Bool(board[i, j])) << (j - 1)
    end
    return plr_wide_mask(Tuple(rows))
end

function from_wide_mask(mask::plr_wide_mask, rows::Integer, columns::Integer)::Matrix{Bool}
    return [isodd(mask.rows[i] >> (j - 1)) for i in 1:rows, j in 1:columns]
end

from_wide_order(order::plr_wide_order)::UInt128 = UInt128(order.high) << 64 | order.low

"The canonical form and the order of the group of each 0/1 matrix. All have one size, up to 16×16."
function label_wide(boards::AbstractVector{<:AbstractMatrix{<:Integer}})::Vector{NamedTuple}
    isempty(boards) && return NamedTuple[]
    rows, columns = size(first(boards))
    if any(board -> size(board) != (rows, columns), boards)
        throw(ArgumentError("the boards of a batch must have one size"))
    end
    masks = plr_wide_mask[to_wide_mask(board) for board in boards]
    forms = similar(masks)
    orders = Vector{plr_wide_order}(undef, length(masks))
    check(ccall(
        (:plr_wide_board_label_batch, libplr), Int32,
        (UInt32, Csize_t, Csize_t, Ptr{plr_wide_mask}, Csize_t, Ptr{plr_wide_mask}, Ptr{plr_wide_order}),
        PLR_BACKEND_AUTO, rows, columns, masks, length(masks), forms, orders,
    ))
    return [
        (canonical = from_wide_mask(form, rows, columns), automorphisms = from_wide_order(order))
        for (form, order) in zip(forms, orders)
    ]
end

"The same for one matrix."
label_wide(board::AbstractMatrix{<:Integer})::NamedTuple = only(label_wide([board]))

"""
    each_board(visit, rows, columns; weights, row_sums, column_sums, threads, progress)

Calls `visit(board, automorphisms)` for the canonical 0/1 matrix of each class, up to 16×16. The sums of
the lines may be in any order.
"""
function each_board(
    visit::Function,
    rows::Integer,
    columns::Integer;
    weights::Weights = 0:typemax(Int),
    row_sums::Union{AbstractVector{<:Integer},Nothing} = nothing,
    column_sums::Union{AbstractVector{<:Integer},Nothing} = nothing,
    options...,
)::Nothing
    sums = map((row_sums, column_sums), (rows, columns)) do given, lines
        given === nothing && return C_NULL
        length(given) == lines || throw(ArgumentError("give a sum for each of the $lines lines"))
        return Vector{UInt8}(given)
    end
    masks = Vector{plr_wide_mask}(undef, BATCH_BOARDS)
    orders = Vector{plr_wide_order}(undef, BATCH_BOARDS)
    start(job::Handle, out::Ref{Ptr{Cvoid}})::Int32 = ccall(
        (:plr_boards_new, libplr), Int32,
        (Csize_t, Csize_t, UInt64, UInt64, Ptr{UInt8}, Ptr{UInt8}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}),
        rows, columns, first(weights), last(weights), sums[1], sums[2], job, out,
    )
    next(boards::Handle, filled::Ref{Csize_t})::Int32 = ccall(
        (:plr_boards_next, libplr), Int32,
        (Ptr{Cvoid}, Ptr{plr_wide_mask}, Ptr{plr_wide_order}, Csize_t, Ref{Csize_t}),
        boards, masks, orders, BATCH_BOARDS, filled,
    )
    visit_item(k::Int) = visit(from_wide_mask(masks[k], rows, columns), from_wide_order(orders[k]))
    return read_batches(start, free_boards, next, visit_item; options...)
end
