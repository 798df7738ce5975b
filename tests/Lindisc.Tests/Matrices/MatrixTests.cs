namespace Lindisc.Tests.Matrices;

public class MatrixTests
{
    [Fact]
    public void IntegersDoublesAndFractionsGiveTheSameEntries()
    {
        Assert.Equal(3, Matrix.FromRows([1, 0, 0], [0, 0, 3])[1, 2]);
        Assert.Equal(long.MinValue, Matrix.FromRows([long.MinValue, 1])[0, 0]);
        Assert.Equal(new Rational(-1, 4), Matrix.FromRows([0.5, -0.25])[0, 1]);
        Assert.Equal([(2, new Rational(1, 3))], Matrix.FromRows([0, 0, new Rational(1, 3)]).NonZeroEntries(0));
    }

    [Fact]
    public void ASparseMatrixTakesItsEntriesInAnyOrder()
    {
        Matrix matrix = Matrix.FromEntries(3, 1_000_000, [(2, 999_999, 5), (0, 7, new(1, 2)), (2, 7, -1)]);
        Assert.Equal([(7, -1), (999_999, 5)], matrix.NonZeroEntries(2));
        Assert.Equal((0, new Rational(1, 2)), (matrix[1, 7], matrix[0, 7]));
        Assert.Throws<ArgumentException>(() => Matrix.FromEntries(2, 2, [(0, 1, 1), (0, 1, 2)]));
        Assert.Throws<ArgumentException>(() => Matrix.FromEntries(2, 2, [(0, 2, 1)]));
    }

    [Fact]
    public void TheCallersArraysAreCopied()
    {
        long[] row = [1, 2];
        Matrix matrix = Matrix.FromRows(row);
        row[0] = 9;
        Assert.Equal(1, matrix[0, 0]);
    }

    [Fact]
    public void EmptyRaggedAndInfiniteRowsAreRefused()
    {
        Assert.Throws<ArgumentException>(() => Matrix.FromRows(Array.Empty<int[]>()));
        Assert.Contains("rows[1]", Assert.Throws<ArgumentException>(() => Matrix.FromRows([1, 2], [3])).Message);
        Assert.Contains("finite", Assert.Throws<ArgumentException>(() => Matrix.FromRows([1, double.NaN])).Message);
    }
}
