"The mask of a 0/1 matrix: cell `(i, j)` is bit `8(i - 1) + (j - 1)`."
function to_mask(board::AbstractMatrix{<:Integer})::UInt64
    if maximum(size(board)) > PLR_MAX_BOARD_SIDE
        throw(ArgumentError("a board has at most $(PLR_MAX_BOARD_SIDE) rows and columns"))
    end
    mask = UInt64(0)
    for i in 1:size(board, 1), j in 1:size(board, 2)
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
