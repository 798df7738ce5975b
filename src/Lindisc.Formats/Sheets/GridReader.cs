using Lindisc.Formats.Delimited;
using Lindisc.Formats.Grids;
using Lindisc.Formats.Text;
using Lindisc.Formats.Workbooks;

namespace Lindisc.Formats.Sheets;

/// <summary>Reads the cells of an input that is either a workbook or delimited text.</summary>
internal static class GridReader
{
    public static Grid Read(Source source) =>
        Workbook.Matches(source) ? WorkbookSheet.Read(source).Grid : DelimitedText.Read(source, DecodedText.Of(source));
}
