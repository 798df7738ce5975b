namespace Lindisc.Verifier;

/// <summary>Checks that no 0/1 vector x has Ax strictly within t of Aw, for a stated w.</summary>
internal static class HoleProof
{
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
}
