using Lindisc.Formats;
using static Lindisc.Tests.Formats.Reading;

namespace Lindisc.Tests.Formats;

public sealed class PrintedMatrixTests
{
    private const string Six = "1 2 3; 4 5 6";
    private const string Saved = "# Created by Octave 8.4.0\n# name: A\n# type: ";

    public static TheoryData<string, string, string> Matrices => new()
    {
        // Sage, Magma and PARI
        { "sage: A\n[1 2 3]\n[4 5 6]\nsage: ", Six, "" },
        { "[1 2|3]\n[---+-]\n[4 5|6]\n", Six, "" },
        { "[1]\n[2]\n", "1; 2", "" },
        { "[1 2\n    3]\n[4 5\n    6]\n", Six, "" },
        { "(1 2 3)\n(4 5 6)\n", Six, "" },
        { "A = matrix(QQ, [[1, 2, 3], [4, 5, 6]], sparse=True)", Six, "" },
        { "matrix(ZZ, 2, [1, 2, 3, 4, 5, 6])", Six, "" },
        { "A := Matrix(Integers(), 2, 3, [1, 2, 3,\n 4, 5, 6]);", Six, "" },
        { "Matrix(Rationals(), 2, [1, 2, 3, 4])", "1 2; 3 4", "" },
        { "? A\n%1 = \n[1 2 3]\n\n[4 5 6]\n\n", Six, "" },
        { "%2 = [1, 4; 2, 5; 3, 6]~", Six, "" },
        { "Mat([1, 2]~)", "1; 2", "" },
        { "[1.50 E-1 1]\n\n[0.E-38 3]\n", "3/20 1; 0 3", "" },

        // Julia
        { "julia> A\n2×3 Matrix{Int64}:\n 1  2  3\n 4  5  6\n", Six, "" },
        { "2×2 Diagonal{Rational{Int64}, Vector{Rational{Int64}}}:\n 1//2   ⋅\n  ⋅    -3//1\n", "1/2 0; 0 -3", "" },
        { "1×2 SparseMatrixCSC{Int64, Int64} with 1 stored entry:\n ⋅  5\n", "0 5", "" },
        { "2-element Vector{Vector{Int64}}:\n [1, 2, 3]\n [4, 5, 6]\n", Six, "" },
        { "Rational{Int64}[1//2 1; 0 2]", "1/2 1; 0 2", "" },
        { "Float32[1.0f-1; 2.0;;]", "1/10; 2", "" },

        // R
        { "> m\n     [,1] [,2]\n[1,]    1    2\n[2,]    4    5\n     [,3]\n[1,]    3\n[2,]    6\n> ", Six, "" },
        { "       [,1] [,2] [,3]\nsite 1    1    2    3\nb         4    5    6\n", Six, "names" },
        { "     2019 2020 2021\n[1,]    1    2    3\n[2,]    4    5    6\n", Six, "names" },
        { "    u col v\na 1 1     2\nb   4     5\n    w\na 1 3\nb   6\n", Six, "names" },
        { "2 x 2 sparse Matrix of class \"dgCMatrix\"\n        \n[1,] 1 .\n[2,] . 2\n", "1 0; 0 2", "" },
        { "2 x 2 sparse Matrix of class \"dgCMatrix\"\n  u v\na 1 .\nb . 2\n", "1 0; 0 2", "names" },
        { "m <- matrix(c(1, 4, 2, 5, 3, 6), 2)", Six, "" },
        { "matrix(data = c(1, 2, 3, 4, 5, 6), ncol = 3, byrow = TRUE)", Six, "" },
        { "structure(c(1L, 4L, 2L, 5L, 3L, 6L), dim = 2:3, dimnames = list(c(\"a)\", \n\"b\"), NULL))", Six, "" },
        { "rbind(c(1, 2, 3), c(4, 5, 6))", Six, "" },
        { "cbind(c(1, 4), c(2, 5), c(3, 6))", Six, "" },

        // Octave and MATLAB
        { "A =\n\n Columns 1 and 2:\n\n   1   2\n   4   5\n\n Column 3:\n\n   3\n   6\n\n", Six, "" },
        { ">> A\n\nA =\n\n   1.0e+03 *\n\n    0.0010    1.5000\n", "1 1500", "common factor on line 5" },
        { "ans =\n\nDiagonal Matrix\n\n   2   0\n   0   2\n", "2 0; 0 2", "" },
        { "A =\n\n  2×3 int32 matrix\n\n   1   2   3\n   4   5   6\n", Six, "" },
        { "x = 5\n", "5", "" },
        { Saved + "matrix\n# rows: 2\n# columns: 3\n 1 2 3\n 4 5 6\n\n\n", Six, "" },
        { Saved + "int32 matrix\n# ndims: 2\n 2 3\n 1\n 4\n 2\n 5\n 3\n 6\n", Six, "" },
        { Saved + "diagonal matrix\n# rows: 3\n# columns: 2\n1\n2\n", "1 0; 0 2; 0 0", "" },

        // Python
        { "   0  1  \\\n0  1  2   \n1  4  5   \n\n   2  \n0  3  \n1  6  \n", Six, "pandas" },
        { "year  7  8  9\nkey          \na 1   1  2  3\nb     4  5  6\n\n[2 rows x 3 columns]\n", Six, "pandas" },
        { "c    9   10  \\\nk           \nx y   1   2  \nz     4   5  \n\nc    11\nk\nx y   3\nz     6\n", Six, "pandas" },
        { "Out[3]: \nMatrix([\n[1, 2, 3],\n[4, 5, 6]])", Six, "" },
        { "Matrix([1, 2])", "1 2", "SymPy" },
        { "((1, 2, 3), (4, 5, 6))", Six, "" },
        { "[(Fraction(1, 2), np.float64(0.25)), (Decimal('0.1'), np.int64(-3))]", "1/2 1/4; 1/10 -3", "" },
        { "scaled([[1, 2]])", "1 2", "without the call of 'scaled'" },

        // 4ti2 and Matrix Market
        { "2 3\n1 2 3\n4 5 6\n", Six, "as the shape" },
        { "2 2\n1 0\n0 1\n", "2 2; 1 0; 0 1", "if it is the shape, give --header yes" },
        { "% a note\n\n%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 5\n", "0 5; 0 0", "" },

        // Delimited text that only resembles another format
        { "3 2\n1 0\n0 1\n", "3 2; 1 0; 0 1", "" },
        { "3,3,2\n1,2,3\n2,3,1\n", "3 3 2; 1 2 3; 2 3 1", "" },
        { "3 3 2\n1 1 5\n2 3 7\n", "3 3 2; 1 1 5; 2 3 7", "sparse" },
        { "A =\n1,2,3\n4,5,6\n", Six, "title" },
        { "x(1),x(2)\n1,2\n", "1 2", "header" },
        { "Column 2\n1\n2\n", "1; 2", "header" },
        { "min max\n1 2\n", "1 2", "header" },
    };

    public static TheoryData<string, string, string> Vectors => new()
    {
        { "(1/2, 1)", "1/2 1", "" },
        { "(1/2   1)", "1/2 1", "" },
        { "vector(QQ, 2, [1/2, 1])", "1/2 1", "" },
        { "%1 = [1/2, 1]~", "1/2 1", "" },
        { "2-element Vector{Float64}:\n 0.5\n 1.0\n", "1/2 1", "" },
        { "[1] 0.50 1.00\n[3] 0.25\n", "1/2 1 1/4", "" },
        { "   a    b \n0.50 1.00 \n   c \n0.25 \n", "1/2 1 1/4", "names" },
        { "   1    2 \n0.50 1.00 \n   3 \n0.25 \n", "1/2 1 1/4", "names" },
        { " Columns 1 and 2:\n\n 0.5 1\n\n Column 3:\n\n 0.25\n", "1/2 1 1/4", "" },
        { "w <- c(a = 0.5,\n  b = 1L)", "1/2 1", "" },
        { "0    0.5\n1    1.0\ndtype: float64\n", "1/2 1", "Series" },
        { "run 1\na b    0.5\nc      1.0\nName: w, dtype: float64\n", "1/2 1", "Series" },
        { "# a    0.5\nc      1.0\ndtype: float64\n", "1/2 1", "Series" },
        { "1 3\n0.5 1 0\n", "1/2 1 0", "shape" },
        { "w = (1/2)", "1/2", "" },
        { "best hole so far, at least 1/2 = 0.5 deep: w = (1/2, 1)\n", "1/2 1", "" },
    };

    public static TheoryData<string, string> Refusals => new()
    {
        // Abridged
        { "9×9 Matrix{Int64}:\n 1  …  2\n ⋮  ⋱\n", "line 2, column 2: '…' stands for entries that were not printed" },
        { "     [,1]\n[1,]    1\n [ reached getOption(\"max.print\") -- omitted 3 rows ]\n", "line 3: this line says that entries" },
        { "# A tibble: 11 × 1\n  a\n1 5\n# ℹ 10 more rows\n", "line 4: this line says that entries" },
        { "    0\n0   1\n.. ..\n8   1\n\n[9 rows x 1 columns]\n", "line 3, column 1: '..' stands for" },
        { "0    0\n    ..\n8    8\nLength: 9, dtype: int64\n", "line 2, column 1: '..' stands for" },
        { "30 x 30 dense matrix over Integer Ring (use the '.str()' method to see the entries)", "not printed" },
        { "[[1, 2],\n ...,\n [3, 4]]", "line 2: '...' stands for" },

        // Cut short or damaged
        { "3×2 Matrix{Int64}:\n 1  2\n 3  4\n", "line 1: this line states the shape 3 × 2, but the entries make 2 × 2" },
        { "3 3\n1 2 3\n4 5 6\n", "line 1: this line states the shape 3 × 3" },
        { "Matrix(Integers(), 2, 3, [1, 2, 3, 4])", "there are 4 entries" },
        { "[1 2]\n\n[3]\n", "line 3: row 2 has 1 entries" },
        { "     [,1] [,2]\n[1,]    1   NA\n", "line 2, column 3: the value is missing" },
        { "     [,1]\n[1,]    1\n[3,]    2\n", "line 3, column 1: expected row [2,]" },
        { "     [,1]\n[1,]    1\n     [,3]\n[1,]    2\n", "line 3, column 1: expected column [,2]" },
        { "     [,1]\n[1,]    1\n[2,]    1\n     [,2]\n[1,]    2\n", "line 5: this block of columns ends after 1 of the 2 rows" },
        { "[1] 1 2\n[4] 3\n", "line 2, column 1: expected [3]" },
        { " Columns 1 and 2:\n 1 2\n Column 4:\n 3\n", "line 3: expected column 3" },
        { "   0  \\\n0  1   \n", "line 1: the backslash" },
        { "% a note\n%%MatrixMarket matrix coordinate real general\n2 2 1\n3 1 5\n", "line 4, column 1" },

        // Not one matrix of the numbers written
        { "A =\n\n 1 2\n\nB =\n\n 3 4\n", "line 5: a second variable" },
        { Saved + "scalar\n1\n\n# name: B\n# type: scalar\n2\n", "line 6: a second variable" },
        { Saved + "double_range\n# base, limit, increment\n0 1 0.25\n", "'double_range'" },
        { ", , 1\n\n     [,1]\n[1,]    1\n", "dimensions" },
        { "Matrix(Integers(), 2, [1, 2, 3, 4, 5, 6])", "give both" },
        { "matrix(GF(2), [[1, 3]])", "'GF(2)'" },
        { "diagonal_matrix([1, 2])", "'diagonal_matrix'" },
        { "[1; 2;; 3; 4]", "';;'" },
        { "(5),(3)\n(2),(1)\n", "plain number" },
        { "lindisc(A) = 1, proven\ndeep hole: w = (1/2, 1)\n", "holds no matrix" },

        // Other formats
        { "3 3 3\n1 1 5\n2 3 7\n3 2 1\n", "sparse matrix as triples, but there is no Matrix Market banner" },
        { "\"\",\"i\",\"j\",\"x\"\n\"1\",1,1,5\n", "sparse" },
        { "0 x 2 sparse Matrix of class \"dgCMatrix\"\n[1,] 1 .\n", "states the shape 0 × 2" },
        { "row,col,value\n0,0,5\n", "sparse" },
        { "  (0, 0)\t5\n  (1, 2)\t7\n", "sparse" },
        { "A =\n\n   (1,1)        5\n", "sparse" },
        { "A =\n\nCompressed Column Sparse (rows = 2, cols = 2, nnz = 1 [25%])\n\n  (1, 1) -> 1\n", "sparse" },
        { "3-element SparseVector{Int64, Int64} with 1 stored entry:\n  [2]  =  5\n", "sparse" },
        { Saved + "sparse matrix\n# nnz: 1\n# rows: 1\n# columns: 3\n1 1 5\n", "line 3: this is a sparse matrix" },
        { "\\ a model\nMinimize\n obj: x\nSubject To\n c: x >= 1\nEnd\n", "LP format" },
        { "/* a model */\nmax: 3 x;\nc: x <= 1;\n", "LP format" },
        { "* a model\nNAME m\nROWS\n N obj\nCOLUMNS\n x obj 1\nENDATA\n", "MPS format" },
        { "c a formula\np cnf 3 1\n1 2 3 0\n", "DIMACS" },
    };

    [Theory]
    [MemberData(nameof(Matrices))]
    public void AMatrixIsReadAsItsProgramMeansIt(string text, string matrix, string note)
    {
        Assert.Equal(matrix, Show(Noting(note, options => MatrixReader.Read(From(text), options))));
        Assert.Equal(matrix, Show(MatrixReader.Read(From(text.ReplaceLineEndings("\r\n")))));
    }

    [Theory]
    [MemberData(nameof(Vectors))]
    public void AVectorIsReadAsItsProgramMeansIt(string text, string vector, string note) =>
        Assert.Equal(vector, string.Join(' ', Noting(note, options => MatrixReader.ReadVector(From(text), options))));

    [Theory]
    [MemberData(nameof(Refusals))]
    public void WhatCannotBeReadIsRefusedWithItsCause(string text, string message) => Refuses(message, () => MatrixReader.Read(From(text)));

    [Theory]
    [InlineData("2 2\n1 0\n0 1\n", true, "1 0; 0 1")]
    [InlineData("2 2\n1 0\n0 1\n", false, "2 2; 1 0; 0 1")]
    [InlineData("i,j,x\n1,1,5\n", true, "1 1 5")]
    [InlineData("3 3 3\n1 1 5\n2 3 7\n3 2 1\n", false, "3 3 3; 1 1 5; 2 3 7; 3 2 1")]
    public void TheHeaderOptionSettlesAFirstLine(string text, bool header, string matrix) =>
        Assert.Equal(matrix, Show(MatrixReader.Read(From(text), new ReadOptions { Header = header })));

    [Fact]
    public void FewRandomMatricesOfThreeColumnsAreTakenForSparse()
    {
        Random random = new(1);
        List<string> notes = [];
        int refused = 0;
        for (int round = 0; round < 5000; round++)
        {
            IEnumerable<string> rows = Enumerable.Range(0, random.Next(2, 10))
                .Select(_ => $"{random.Next(10)} {random.Next(10)} {random.Next(10)}");
            Input input = From(string.Join('\n', rows));
            if (Record.Exception(() => MatrixReader.Read(input, new ReadOptions { Note = notes.Add })) is not null)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 0, 4);
        Assert.InRange(notes.Count(note => note.Contains("sparse")), 0, 15);
    }

    [Fact]
    public void ThePrintedDeepHoleIsReadBack()
    {
        string text = Shell.Run(["compute", "-"], "1,2\n", false, Token).Output;
        Outcome json = Shell.Run(["compute", "-", "--json"], "1,2\n", false, Token);
        IReadOnlyList<Rational> hole = MatrixReader.ReadVector(From(text));
        Assert.Contains($"w = ({hole[0]}, {hole[1]})", text);
        Assert.Equal(hole, MatrixReader.ReadVector(From(json.Output)));
    }

    [Fact]
    public void ThePrintedRoundingIsReadBack()
    {
        const string Report = "error = 1/2 = 0.5, proven least\nworst row: 1; plain rounding would give 1\nx = (0, 1)\n";
        Assert.Equal("0 1", string.Join(' ', MatrixReader.ReadVector(From(Report))));
        Refuses("line 4: a second vector", () => MatrixReader.ReadVector(From(Report + "x = (1, 1)\n")));
        Refuses("--output", () => MatrixReader.ReadVector(From("x = (0, 1, … 20 entries in all)\n")));
    }

    [Fact]
    public void DamagedPrintoutsAreReadOrRefusedButNeverCrash()
    {
        string[] texts = [.. Matrices.Concat(Vectors).Select(row => row.Data.Item1), .. Refusals.Select(row => row.Data.Item1)];
        Random random = new(1);
        for (int round = 0; round < 5000; round++)
        {
            string text = texts[random.Next(texts.Length)];
            string other = texts[random.Next(texts.Length)];
            int at = random.Next(text.Length);
            int cut = Math.Min(text.Length - at, random.Next(round % 2 == 0 ? 3 : 60));
            string piece = string.Concat(other.Skip(random.Next(other.Length)).Take(random.Next(4)));
            string damaged = text.Remove(at, cut).Insert(at, piece);
            Exception asMatrix = Record.Exception(() => MatrixReader.Read(From(damaged)));
            Exception asVector = Record.Exception(() => MatrixReader.ReadVector(From(damaged)));
            Assert.True(asMatrix is null or InputException && asVector is null or InputException, $"{damaged}\n{asMatrix}\n{asVector}");
        }
    }
}
