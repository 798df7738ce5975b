namespace Lindisc.Verifier;

/// <summary>Checks that no 0/1 vector x has Ax strictly within t of Aw, for a stated w.</summary>
internal static class HoleProof
{
    private const int MostSums = 1 << 23;

    public static void Check(Block block, Fraction t, ProofReader proof)
    {
        Fraction[] w = [.. block.Columns.Select(_ => proof.Fraction())];
        proof.Require(w.All(v => v.Numerator.Sign >= 0 && v.Numerator <= v.Denominator), "w is outside the unit cube");

        // Ax is a vector of integers, so only the integer points of the open cube matter.
        BigInteger unit = w.Aggregate(t.Denominator, (a, v) => a / BigInteger.GreatestCommonDivisor(a, v.Denominator) * v.Denominator);
        BigInteger radius = t.Numerator * (unit / t.Denominator);
        BigInteger[] centre = Array.ConvertAll(block.Entries, row => row.Aggregate(BigInteger.Zero, (sum, entry) =>
            sum + (entry.Value.Big * w[entry.Column].Numerator * (unit / w[entry.Column].Denominator))));
        Whole[] lower = Array.ConvertAll(centre, y => (Whole)(new Fraction(y - radius, unit).Floor() + 1));
        Whole[] upper = Array.ConvertAll(centre, y => (Whole)(new Fraction(y + radius, unit).Ceiling() - 1));

        // The path holds the fixed columns. Each is at 0 in its first subtree, and at 1 in its second.
        Stack<int> path = [];
        bool?[] x = new bool?[block.N];
        Whole[] weights = new Whole[block.N];
        do
        {
            switch (proof.Step())
            {
                case [(byte)'b']:
                    path.Push(proof.Index(block.N));
                    proof.Require(x[path.Peek()] is null, "the column is fixed already");
                    x[path.Peek()] = false;
                    continue;
                case [(byte)'e']:
                    proof.Require(!lower.Zip(upper).All(range => range.First <= range.Second), "the cube does hold integer points");
                    break;
                case [(byte)'g']:
                    proof.Require(block.Grid(proof).IsEmpty(lower, upper), "the grid has a site inside the cube");
                    break;
                case [(byte)'s']:
                    proof.Require(!AnySumWithin(block, lower, upper, proof), "a subset sum lies inside the cube");
                    break;
                case [(byte)'l']:
                    Whole least = block.ReadDirection(proof, lower, upper, weights), most = 0;
                    for (int j = 0; j < weights.Length; j++)
                    {
                        most += x[j] switch { null => weights[j].PositivePart(), true => weights[j], false => 0 };
                    }

                    proof.Require(most + 1 <= least, "the direction does not keep these roundings away from the hole");
                    break;
                default:
                    throw proof.Reject("expected a step of the hole's tree");
            }

            while (path.TryPeek(out int last) && x[last] == true)
            {
                x[path.Pop()] = null;
            }

            if (path.TryPeek(out int next))
            {
                x[next] = true;
            }
        }
        while (path.Count > 0);
    }

    /// <summary>Lists the distinct subset sums. Each is one integer, with a digit for each row, counted from the row's least sum.</summary>
    private static bool AnySumWithin(Block block, Whole[] lower, Whole[] upper, ProofReader proof)
    {
        BigInteger radix = block.Greatest.Zip(block.Least, (a, b) => (a - b).Big).Max() + 1, zero = 0;
        BigInteger[] places = [.. Enumerable.Range(0, block.M).Select(i => BigInteger.Pow(radix, i))], columns = new BigInteger[block.N];
        for (int i = 0; i < block.M; i++)
        {
            zero -= block.Least[i].Big * places[i];
            Array.ForEach(block.Entries[i], entry => columns[entry.Column] += entry.Value.Big * places[i]);
        }

        HashSet<BigInteger> sums = [zero];
        foreach (BigInteger column in columns)
        {
            sums.UnionWith([.. sums.Select(sum => sum + column)]);
            proof.Require(sums.Count <= MostSums, "there are too many subset sums to list");
        }

        return sums.Any(sum => Enumerable.Range(0, block.M)
            .All(i => block.Least[i] + (sum / places[i] % radix) is var s && lower[i] <= s && s <= upper[i]));
    }
}
