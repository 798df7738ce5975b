using Lindisc.Matrices;
using Lindisc.Sampling;

namespace Lindisc.Tables;

/// <summary>The matrix whose rows sum every margin of a table, from the grand total down to the single cells.</summary>
internal static class Margins
{
    public static Matrix Of(Categories[] dimensions, int cells)
    {
        if (dimensions.Length > 30 || (long)cells << dimensions.Length > Limits.MarginEntries)
        {
            throw new NotSupportedException(
                $"{cells} cells times 2^{dimensions.Length} margins each are past the limit of {Limits.MarginEntries:N0}");
        }

        List<MatrixRow> rows = [.. Enumerable.Range(0, cells).Select(cell => MatrixRow.Ones([cell]))];
        Add([.. Enumerable.Range(0, cells)], 0, isNew: true);
        return new Matrix([.. rows], cells);

        // Each set of cells is split by every later dimension. A set that a split leaves whole is a row already.
        void Add(int[] members, int firstDimension, bool isNew)
        {
            if (isNew)
            {
                rows.Add(MatrixRow.Ones(members));
            }

            for (int d = firstDimension; d < dimensions.Length; d++)
            {
                int[] codes = dimensions[d].Codes;
                foreach (int[] part in members.GroupBy(cell => codes[cell]).Select(group => group.ToArray()).Where(part => part.Length > 1))
                {
                    Add(part, d + 1, part.Length < members.Length);
                }
            }
        }
    }
}
