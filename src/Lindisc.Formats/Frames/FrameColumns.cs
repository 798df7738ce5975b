using Lindisc.Formats.Sheets;
using Lindisc.Numbers;

namespace Lindisc.Formats.Frames;

/// <summary>Where a <see cref="Frame"/> has its cells. Rows and columns count from zero.</summary>
internal abstract class FrameColumns
{
    public abstract IReadOnlyList<string> Names { get; }

    public abstract int RowCount { get; }

    /// <summary>The column of the file, from 0, in which the frame starts.</summary>
    public virtual int Left => 0;

    /// <summary>Whether the names are the user's, so that a new column must not repeat one.</summary>
    public virtual bool HasHeader => true;

    /// <summary>The cells as text, which is how a frame is written.</summary>
    public abstract Sheet Sheet { get; }

    public abstract bool IsSubset { get; }

    public abstract bool IsNumeric(int column);

    /// <summary>Whether a cell is not missing among numbers. It may still be no number.</summary>
    public abstract bool HasNumber(int row, int column);

    public abstract bool HasText(int row, int column);

    /// <summary>Whether a cell is a workbook's formula with no stored value.</summary>
    public virtual bool IsUncomputed(int row, int column) => false;

    /// <summary>A frame's numbers must not depend on how many zeros they were written with, or what a seed draws would.</summary>
    public abstract RationalVector[] Numbers(int[] columns);

    public abstract string[] Texts(int column);

    /// <summary>Gives a note if a column that is no number by its type looks like one. Where cells tell the kind, none can.</summary>
    public virtual void DoubtCategories(int column)
    {
    }

    public abstract FrameColumns Subset(IEnumerable<int> rows);

    public abstract InputException Error(int row, int column, string cause);

    public abstract InputException NameError(int column, string cause);
}
