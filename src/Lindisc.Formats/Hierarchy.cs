using Lindisc.Formats.Grids;
using Lindisc.Formats.Sheets;
using Lindisc.Formats.Tables;
using Lindisc.Formats.Text;

namespace Lindisc.Formats;

/// <summary>The codes of one dimension of a table, and the parent of each.</summary>
public sealed class Hierarchy
{
    private Hierarchy(CodeTree tree) => Tree = tree;

    internal CodeTree Tree { get; }

    /// <summary>Reads two columns, child and parent, with or without a header. A code with an empty parent is at the top.</summary>
    /// <exception cref="InputException">A line is no such pair, a code has two parents, or the codes form a cycle.</exception>
    public static Hierarchy Read(Input input, ReadOptions? options = null)
    {
        Grid grid = GridReader.Read(Input.Open(input, options, Purpose.Frame));
        return new Hierarchy(CodeTree.Read(grid, input.Name));
    }
}
