struct plr_paratopism
    rows::NTuple{64,UInt8}
    columns::NTuple{64,UInt8}
    symbols::NTuple{64,UInt8}
    sides::NTuple{3,UInt8}
    parastrophe::NTuple{3,UInt8}
end

"The images, from 1, of the rows, columns, symbols and axes. The axes are permuted first."
function permutations_of(raw::plr_paratopism)::NamedTuple
    images(all, count) = Int[all[line] + 1 for line in 1:Int(count)]
    return (
        rows = images(raw.rows, raw.sides[1]),
        columns = images(raw.columns, raw.sides[2]),
        symbols = images(raw.symbols, raw.sides[3]),
        parastrophe = images(raw.parastrophe, 3),
    )
end

"""
    Rectangle(cells; symbols)
    Rectangle(text)

A partial Latin rectangle, from a matrix with 0 for an empty cell, or from any text that `plr` reads.
`Matrix` gives the cells back.
"""
struct Rectangle
    handle::Handle
end

function Rectangle(
    cells::AbstractMatrix{<:Integer};
    symbols::Integer = max(size(cells)..., maximum(cells)),
)::Rectangle
    r, s = size(cells)
    by_rows = Matrix{UInt8}(permutedims(cells))
    handle = acquire(free_rectangle) do out
        ccall(
            (:plr_rectangle_new, libplr), Int32,
            (UInt64, UInt64, UInt64, Ptr{UInt8}, Ref{Ptr{Cvoid}}),
            r, s, symbols, by_rows, out,
        )
    end
    return Rectangle(handle)
end

function Rectangle(text::AbstractString)::Rectangle
    handle = acquire(free_rectangle) do out
        ccall((:plr_rectangle_parse, libplr), Int32, (Cstring, Ref{Ptr{Cvoid}}), text, out)
    end
    return Rectangle(handle)
end

function Base.Matrix(rectangle::Rectangle)::Matrix{Int}
    r, s = Ref{UInt64}(0), Ref{UInt64}(0)
    check(ccall(
        (:plr_rectangle_shape, libplr), Int32,
        (Ptr{Cvoid}, Ref{UInt64}, Ref{UInt64}, Ptr{UInt64}, Ptr{UInt64}),
        rectangle.handle, r, s, C_NULL, C_NULL,
    ))
    by_rows = zeros(UInt8, Int(s[]), Int(r[]))
    check(ccall(
        (:plr_rectangle_cells, libplr), Int32, (Ptr{Cvoid}, Ptr{UInt8}, Csize_t),
        rectangle.handle, by_rows, length(by_rows),
    ))
    return Matrix{Int}(permutedims(by_rows))
end

function Base.show(io::IO, rectangle::Rectangle)::Nothing
    text = take_text() do out
        ccall((:plr_rectangle_to_text, libplr), Int32, (Ptr{Cvoid}, Ref{Cstring}), rectangle.handle, out)
    end
    return print(io, text)
end

Base.:(==)(a::Rectangle, b::Rectangle)::Bool = string(a) == string(b)
Base.hash(rectangle::Rectangle, seed::UInt)::UInt = hash(string(rectangle), seed)

"The rectangle that stands for its class under `:isomorphism`, `:isotopism` or `:paratopism`."
function canonical_form(rectangle::Rectangle, under::Symbol)::Rectangle
    code = choice(EQUIVALENCES, under)
    handle = acquire(free_rectangle) do out
        ccall(
            (:plr_rectangle_canonical_form, libplr), Int32,
            (Ptr{Cvoid}, UInt32, Ref{Ptr{Cvoid}}, Ptr{plr_paratopism}),
            rectangle.handle, code, out, C_NULL,
        )
    end
    return Rectangle(handle)
end

"Its `order`, its `generators`, and the `class_size` of the rectangle."
function symmetry_group(rectangle::Rectangle, under::Symbol)::NamedTuple
    code = choice(EQUIVALENCES, under)
    group = acquire(free_group) do out
        ccall(
            (:plr_rectangle_group, libplr), Int32, (Ptr{Cvoid}, UInt32, Ref{Ptr{Cvoid}}),
            rectangle.handle, code, out,
        )
    end
    order, class_size, total = Ref{Cstring}(), Ref{Cstring}(), Ref{Csize_t}(0)
    check(ccall(
        (:plr_group_info, libplr), Int32, (Ptr{Cvoid}, Ref{Cstring}, Ref{Cstring}, Ref{Csize_t}),
        group, order, class_size, total,
    ))
    generators = map(0:Int(total[])-1) do index
        raw = Ref{plr_paratopism}()
        check(ccall(
            (:plr_group_generator, libplr), Int32, (Ptr{Cvoid}, Csize_t, Ref{plr_paratopism}),
            group, index, raw,
        ))
        permutations_of(raw[])
    end
    return GC.@preserve group (
        order = parse(BigInt, unsafe_string(order[])),
        class_size = parse(BigInt, unsafe_string(class_size[])),
        generators = generators,
    )
end

"The `count` of the maps from `a` to `b`, and one such `map`; or `nothing`."
function equivalence(a::Rectangle, b::Rectangle, under::Symbol)::Union{NamedTuple,Nothing}
    code, raw = choice(EQUIVALENCES, under), Ref{plr_paratopism}()
    maps = take_text() do out
        ccall(
            (:plr_rectangle_compare, libplr), Int32,
            (Ptr{Cvoid}, Ptr{Cvoid}, UInt32, UInt32, Ptr{Cvoid}, Ref{Cstring}, Ref{plr_paratopism}),
            a.handle, b.handle, code, PLR_METHOD_AUTO, C_NULL, out, raw,
        )
    end
    return maps == "0" ? nothing : (count = parse(BigInt, maps), map = permutations_of(raw[]))
end

"A completion, or `nothing`."
function complete(rectangle::Rectangle; options...)::Union{Rectangle,Nothing}
    handle = acquire(free_rectangle) do out
        with_job(; options...) do job
            ccall(
                (:plr_rectangle_complete, libplr), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Ptr{Cvoid}}),
                rectangle.handle, job, out,
            )
        end
    end
    return handle.address == C_NULL ? nothing : Rectangle(handle)
end

"The number of ways to fill every empty cell."
function count_completions(rectangle::Rectangle; options...)::BigInt
    total = take_text() do out
        with_job(; options...) do job
            ccall(
                (:plr_rectangle_count_completions, libplr), Int32, (Ptr{Cvoid}, Ptr{Cvoid}, Ref{Cstring}),
                rectangle.handle, job, out,
            )
        end
    end
    return parse(BigInt, total)
end
