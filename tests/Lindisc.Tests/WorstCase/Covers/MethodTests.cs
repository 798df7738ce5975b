using Lindisc.Covering.Sites;
using Lindisc.Matrices;
using static Lindisc.Tests.Support.Certificates;

namespace Lindisc.Tests.WorstCase.Covers;

public class MethodTests
{
    [Fact]
    public void AllMethodsAgreeAndAreCertified() => ForSeeds(120, random =>
    {
        int m = random.Next(2, 5);
        int size = random.GetItems([1, 2, 6], 1)[0];
        Rational[][] rows = Integers(random, m, random.Next(2, 16 - m), -size, size);
        rows[0] = [.. rows[0].Select(entry => entry * new Rational(m, 2))];
        if (random.Next(4) == 0)
        {
            rows[^1] = [.. rows[0].Zip(rows[1], (a, b) => a - b)];
        }

        ComputeResult[] results = [.. new[] { ComputeMethod.Listed, ComputeMethod.Grid, ComputeMethod.OnDemand, ComputeMethod.Auto }
            .Select(method => ProveAndVerify(Matrix.FromRows(rows), new() { Method = method }).Result)];
        Assert.Single(results.Select(result => result.Value.Value).Distinct());
        Assert.All(results, result => Assert.Equal(result.Value, BruteForce.Depth(rows, result.DeepHole)));
    });

    [Fact]
    public void SitesOnDemandAreExactForEntriesOfAnySize() => ForAll(AwkwardMatrices(3, 5), 120, rows =>
        Assert.Equal(
            BruteForce.Lindisc(rows), ProveAndVerify(Matrix.FromRows(rows), new() { Method = ComputeMethod.OnDemand }).Result.Value));

    [Fact]
    public void TheGridAndSitesOnDemandAgreeWhereNoListCouldBeMade() => ForSeeds(4, random =>
    {
        Matrix matrix = Matrix.FromRows(Integers(random, 2, 40, -60, 60));
        Assert.Equal(
            ProveAndVerify(matrix, new() { Method = ComputeMethod.Grid }).Result.Value.Value,
            ProveAndVerify(matrix, new() { Method = ComputeMethod.OnDemand }).Result.Value);
    });

    [Fact]
    public void TheGridHoldsExactlyTheSubsetSums() => ForSeeds(60, random =>
    {
        Rational[][] rows = Integers(random, random.Next(1, 4), random.Next(1, 9), -9, 9);
        Array.ForEach(rows, row => row[0] = 1);
        SumGrid grid = new(IntegerMatrix.From(Matrix.FromRows(rows)), Deadline.Never);
        List<long> found = [];
        for (long cell = 0; (cell = grid.Next(cell, (grid.Sizes[0] * grid.Strides[0]) - 1, isSite: true)) >= 0; cell++)
        {
            found.Add(cell);
        }

        Assert.Equal(BruteForce.SubsetSums(rows)
            .Select(sum => sum.Select((s, i) => ((long)s.Floor() - grid.Origin[i]) * grid.Strides[i]).Sum()).Order(), found);
    });

    [Theory]
    [InlineData(8, 8, 1, "listed")]
    [InlineData(2, 200, 9, "grid")]
    [InlineData(2, 40, 1_000_000, "on-demand")]
    [InlineData(1, 50, 1000, null)]
    public void AutoNamesItsChoice(int rows, int columns, int size, string sites)
    {
        ComputeResult result = ProveAndVerify(Matrix.FromRows(Integers(new Random(1), rows, columns, -size, size))).Result;
        Assert.Equal((true, sites), (result.IsOptimal, result.Sites));
    }

    [Theory]
    [InlineData(ComputeMethod.Auto, 1)]
    [InlineData(ComputeMethod.Listed, 1)]
    [InlineData(ComputeMethod.Auto, 1_000_000_007)]
    public void AHoleThatOnlyParityKeepsEmptyHasAShortProof(ComputeMethod method, long size)
    {
        Matrix matrix = Matrix.FromRows(
            [.. Enumerable.Repeat(size, 60)], [.. Enumerable.Range(0, 60).Select(j => j % 2 == 0 ? size : 1 - size - (size == 1 ? 1 : 0))]);
        (ComputeResult result, string proof) = ProveAndVerify(matrix, new() { Method = method });
        Assert.True(result.IsOptimal);
        Assert.InRange(proof.Length, 1, 2_000_000);
    }

    [Fact]
    public void AGridThatDoesNotFitIsRefused() => Assert.Contains("limit", Assert.Throws<NotSupportedException>(() =>
        LinearDiscrepancy.Compute(
            Matrix.FromRows(Integers(new Random(1), 3, 30, -1_000_000, 1_000_000)), new() { Method = ComputeMethod.Grid }, Token)).Message);

    [Theory]
    [InlineData(ComputeMethod.Grid)]
    [InlineData(ComputeMethod.OnDemand)]
    public void AStoppedSearchCertifiesItsBracket(ComputeMethod method)
    {
        Matrix matrix = Matrix.FromRows(Integers(new Random(2), 3, 40, -9, 9));
        using CancellationTokenSource stop = new();
        (ComputeResult result, string proof) = ProveUntil(matrix, new() { Method = method, Progress = _ => stop.Cancel() }, stop.Token);
        Assert.Equal((result.Lower, result.Upper), Verify(matrix, proof));
        Assert.False(result.IsOptimal);
    }
}
