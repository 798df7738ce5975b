namespace Lindisc.Formats.Tables;

/// <summary>What the user asks of a table, beyond its layout. <see cref="ReadOptions"/> explains each member.</summary>
internal sealed record TableRequest(
    IReadOnlyList<string>? Values, IReadOnlyList<string>? Dimensions, IReadOnlyList<string>? Columns, bool RecomputeTotals)
{
    public IReadOnlyDictionary<string, CodeTree> Hierarchies { get; init; } = new Dictionary<string, CodeTree>();

    /// <summary>
    /// The base, or null if the caller wants the table as a rectangle of inner cells. Every cell must then be a figure, and only sums that
    /// hold throughout count.
    /// </summary>
    public Rational? Base { get; init; }

    public bool WantsRectangle => Base is null;
}
