using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;

namespace Lindisc.Formats.Delimited;

/// <summary>Reads text whose cells are set apart by commas, semicolons, tabs, bars or spaces.</summary>
internal static class DelimitedText
{
    public static Grid Read(Source source, DecodedText text) => new(source, text, Separators.Detect(source, text.Bytes.Span));
}
