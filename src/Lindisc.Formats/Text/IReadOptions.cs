namespace Lindisc.Formats.Text;

/// <summary>
/// What the readers' lower layers see of <see cref="ReadOptions"/>, where each member is explained. That record also holds hierarchies,
/// which are themselves read from files, so it stands above these layers.
/// </summary>
internal interface IReadOptions
{
    bool? Header { get; }

    bool? RowLabels { get; }

    int? HeaderRows { get; }

    int? LabelColumns { get; }

    bool? Totals { get; }

    char? Separator { get; }

    char? DecimalMark { get; }

    bool ShortestDecimals { get; }

    string? Encoding { get; }

    string? Sheet { get; }

    string? Range { get; }

    bool IsRelayed { get; }

    Action<string>? Note { get; }

    /// <summary>These options, for UTF-8 with commas between cells, decimal points and one row of names.</summary>
    IReadOptions ForPlainCsv();
}
