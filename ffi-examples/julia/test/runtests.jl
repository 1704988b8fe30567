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

@testset "failures" begin
    @test_throws PlrError count_rectangles(12, 12, 12)
    @test_throws ArgumentError count_rectangles(3, 3, 3; method = :guess)
    @test_throws PlrError SadeTable("missing.plrt")
    stop = (stage, done, total) -> throw(InterruptException())
    @test_throws InterruptException count_rectangles(8, 8, 8; progress = stop)
end

@testset "boards" begin
    path = [1 1 0; 0 1 1]
    @test label(path) == label([1 0 1; 1 1 0])
    @test label(path).automorphisms == 2
    @test label(2, 3, UInt64[0x0603]).sade_numbers == [label(path).sade_number]
    @test rook_polynomial(path) == [1, 4, 3]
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
