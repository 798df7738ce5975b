namespace Lindisc.Formats;

/// <summary>What speaks for a sum among a table's figures. The most trusted comes first.</summary>
public enum SumKind
{
    /// <summary>A hierarchy that was given.</summary>
    Hierarchy,

    /// <summary>A workbook's formula.</summary>
    Formula,

    /// <summary>A label such as "Total", together with the numbers.</summary>
    Label,

    /// <summary>The numbers alone, which agree in too many digits for chance.</summary>
    Arithmetic,

    /// <summary>
    /// The numbers alone, which may agree by chance. Such a sum is given up if it would move a figure by the base or more.
    /// </summary>
    Weak,
}
