using PartialLatin
using Test

@testset "counts" begin
    @test PartialLatin.version() >= v"1.0.0"
    @test sum(values(count_rectangles(3, 3, 3))) == 11776
    for method in (:sade, :rook)
        counts = count_rectangles(6, 6, 8; weights = 36, method = method, threads = 2, memory = 2^30)
        @test counts == Dict(36 => big"33087582858697113600")
    end
end

@testset "wide boards" begin
    @test count_rectangles(1, 100, 100)[100] == factorial(big(100))
    @test count_rectangles(3, 4, 5; third_side = 3) == count_rectangles(3, 4, 5)
    @test_throws PlrError count_rectangles(3, 4, 5; third_side = 6)
    whole = estimate_count(9, 9, 9)
    @test whole.method == :signed
    @test estimate_count(9, 9, 9; shard = 3, shards = 1000).seconds < whole.seconds / 100
    @test estimate_count(12, 12, 12).seconds > whole.seconds
end

@testset "shards" begin
    mktempdir() do directory
        places = [joinpath(directory, "here"), joinpath(directory, "there")]
        for (shard, place) in zip(0:1, places)
            count_shard(5, 6, 7; shard = shard, shards = 2, work_dir = place)
        end
        @test merge_shards(places) == count_rectangles(5, 6, 7; method = :sade)
        @test_throws PlrError merge_shards(places[1:1])
    end
end

@testset "failures" begin
    @test_throws PlrError count_rectangles(12, 12, 12)
    @test_throws ArgumentError count_rectangles(3, 3, 3; method = :guess)
    @test_throws PlrError SadeTable("missing.plrt")
    stop = (stage, done, total) -> throw(InterruptException())
    @test_throws InterruptException count_rectangles(8, 8, 8; progress = stop)
    @test_throws InterruptException each_class(identity, :isotopism, 5, 5, 5; progress = stop)
end

@testset "classes" begin
    @test sum(values(count_classes(:main, 5, 5, 5))) == 6258655
    @test count_unbounded_classes(:isotopism, 4; method = :constructive)[4] == 52
    @test count_fixed(5, 5, 5; parastrophe = "(1 2)", weights = 25) == Dict(25 => 720)
    squares = Matrix{Int}[]
    each_class(square -> push!(squares, square), :isotopism, 4, 4, 4; weights = 16)
    @test length(squares) == 2 && all(square -> sum(square) == 40, squares)
end

@testset "polynomials" begin
    @test board_polynomials(2, 2)[4] == [0, 0, 2, 12, 24]
    @test count_rectangles(2, 2, 3; method = :signed)[4] == 18
    f = Formula(2; method = :chromatic)
    @test f(2, 2, 3) == 84
    @test terms(f) == Dict((2, 2, 2) => 1, (2, 1, 1) => -1, (1, 1, 1) => 2)
end

@testset "rectangles" begin
    a, b = Rectangle([1 2 0; 2 0 0; 0 0 0]), Rectangle("3x3x3:.../..3/.31")
    @test Matrix(b) == [0 0 0; 0 0 3; 0 3 1]
    @test canonical_form(a, :isotopism) == canonical_form(b, :isotopism)
    @test equivalence(a, b, :isotopism).map.rows == [3, 2, 1]
    @test symmetry_group(a, :paratopism).order == 6
    @test Matrix(complete(a)) == [1 2 3; 2 3 1; 3 1 2]
    @test complete(Rectangle([1 0; 0 2])) === nothing
    @test count_completions(a) == 1
    @test count_completions(a; limit = 2) == 1
    @test count_completions(Rectangle(zeros(Int, 12, 12)); limit = 3) == 3
    @test_throws PlrError count_completions(a; limit = 2, memory = 1)
    @test_throws PlrError Rectangle([1 1])
end

@testset "completions and random rectangles" begin
    start = Rectangle("3x3x3:123/.../...")
    found = Matrix{Int}[]
    each_completion(full -> push!(found, full), start)
    @test found == [[1 2 3; 2 3 1; 3 1 2], [1 2 3; 3 1 2; 2 3 1]]
    @test estimate_completions(start).method == :backtrack
    @test obstacle(start) === nothing
    @test obstacle(Rectangle([1 0; 0 2])) == "no symbol fits the cell in row 1, column 2"
    drawn = random_rectangles(3, 4, 5; weight = 7, count = 2, seed = 1)
    @test drawn.is_exact
    @test [count(!iszero, cells) for cells in drawn.rectangles] == [7, 7]
end

@testset "properties" begin
    cyclic, mate = Rectangle([1 2 3; 2 3 1; 3 1 2]), Rectangle([1 2 3; 3 1 2; 2 3 1])
    partial, long = Rectangle("2x3x3:12./2.."), Rectangle(zeros(Int, 1, 1); symbols = 25)
    @test "transversals" in first.(properties())
    @test measure(:transversals, cyclic) == 3
    @test measure(:mates, [cyclic, partial, mate]) == [1, nothing, 1]
    @test measure(:row_weights, [partial, long]) == [[2, 1], Int[]]
    @test measure("autotopisms", [cyclic, long]) == [18, factorial(big(25))]
    @test select_rectangles("transversals=1: commutative=0", [cyclic, partial, mate]) == [mate]
    @test_throws PlrError measure(:transversal, [cyclic])
    found = Matrix{Int}[]
    each_substructure(square -> push!(found, square), :mates, cyclic)
    @test found == [Matrix(mate)]
    @test are_orthogonal([cyclic, mate]) && !are_orthogonal([cyclic, cyclic])
    @test_throws ArgumentError are_orthogonal([cyclic, partial])
end

@testset "output for other tools" begin
    @test to_notation(:gap, Rectangle([1 2; 2 1])) == "[[1, 2], [2, 1]];\n"
    group = permutation_group(Rectangle("1x3x2:12."), :isotopism)
    @test group.order == 2 && group.generators == [[1, 3, 2, 4, 6, 5]]
    @test group.line_orbits == [[1], [2, 3], [4], [5, 6]]
    @test group.entry_orbits == [[CartesianIndex(1, 1), CartesianIndex(1, 2)]]
end

@testset "a deep copy outlives its original" begin
    copied = deepcopy(Rectangle([1 2; 2 1]))
    GC.gc()
    @test Matrix(copied) == [1 2; 2 1]
end

@testset "boards" begin
    path = [1 1 0; 0 1 1]
    @test label(path) == label([1 0 1; 1 1 0])
    @test label(path).automorphisms == 2
    @test label(2, 3, UInt64[0x0603]).sade_numbers == [label(path).sade_number]
    @test rook_polynomial(path) == [1, 4, 3]

    all_boards = 0
    each_board((_, automorphisms) -> all_boards += 120 * 120 ÷ automorphisms, 5, 5)
    @test all_boards == 2^25
    regular = Matrix{Bool}[]
    each_board((board, _) -> push!(regular, board), 10, 10; row_sums = fill(2, 10), column_sums = fill(2, 10))
    @test length(regular) == 12
    @test [found.canonical for found in label_wide(regular)] == regular
    @test_throws ArgumentError each_board(tuple, 2, 2; row_sums = [1])
    @test_throws PlrError each_board(tuple, 17, 2)
end

@testset "tables" begin
    mktempdir() do directory
        count_rectangles(3, 3, 6; method = :sade, work_dir = directory)
        table = SadeTable(joinpath(directory, "sade-3x3-level3.plrt"))
        @test multiplier(table, ones(Int, 3, 3)) == 12
        total = big(0)
        entries(table) do entry
            total += entry.multiplier * (1 + entry.shared_with_transpose)
        end
        @test total == 11776
    end
    GC.gc()
end

function has_no_intercalate(cells::Matrix{Int})::Bool
    r, s = size(cells)
    corners = ((i, k, j, l) for i in 1:r for k in 1:(i - 1) for j in 1:s for l in 1:(j - 1))
    return !any(((i, k, j, l),) -> cells[i, j] == cells[k, l] > 0 && cells[i, l] == cells[k, j] > 0, corners)
end

@testset "searches" begin
    function squares(kind::Symbol, n::Int; options...)::Vector{Matrix{Int}}
        found = Matrix{Int}[]
        search_classes(square -> push!(found, square), kind, n, n, n; weights = n^2, options...)
        return found
    end
    @test squares(:isotopism, 6; test = has_no_intercalate) == squares(:isotopism, 6; conditions = "intercalates=0")
    @test length(squares(:isomorphism, 5; fixed_by = ["parastrophe (1 2)"])) == 11
    @test isempty(squares(:isotopism, 5; test = _ -> :stop))
    @test_throws ErrorException squares(:isotopism, 5; test = _ -> error("planted"))
end
