using Lindisc.Formats.Text;

namespace Lindisc.Formats.Foreign;

/// <summary>Recognises zip files that are not .xlsx workbooks, by the names of their entries.</summary>
internal static class ArchiveFormats
{
    /// <summary>What the file is and what to do instead, or null if it may be a workbook.</summary>
    public static string? Refusal(ICollection<string> entries, bool hasMainPart)
    {
        if (entries.Contains("xl/workbook.bin"))
        {
            return "this is a binary .xlsb workbook; save it as .xlsx or CSV";
        }

        if (entries.Contains("word/document.xml"))
        {
            return "this is a Word document (.docx); copy its table into a spreadsheet, and save that as .xlsx or CSV";
        }

        if (entries.Contains("ppt/presentation.xml"))
        {
            return "this is a PowerPoint presentation (.pptx); copy its table into a spreadsheet, and save that as .xlsx or CSV";
        }

        if (hasMainPart)
        {
            return null;
        }

        if (entries.Contains("content.xml") && entries.Contains("mimetype"))
        {
            return "this is an OpenDocument file, such as .ods; save its sheet as .xlsx or CSV";
        }

        if (entries.Any(name => name.EndsWith(".iwa", StringComparison.Ordinal) || Path.GetFileName(name) == "Index.zip"))
        {
            return "this is an Apple iWork file, such as .numbers; export its sheet as .xlsx or CSV";
        }

        if (entries.Contains("format.npy") && entries.Contains("shape.npy"))
        {
            return "this is a sparse matrix in SciPy's .npz format; save it as Matrix Market, with scipy.io.mmwrite";
        }

        if (entries.Count > 0 && entries.All(name => name.EndsWith(".npy", StringComparison.Ordinal)))
        {
            return "this is a NumPy .npz archive; save one array as .npy, with numpy.save";
        }

        if (entries.Count == 0)
        {
            return "this is an empty zip archive, and not an .xlsx workbook";
        }

        return $"this is a zip archive of {Names.List(entries)}, and not an .xlsx workbook; unpack it, and give the file to read";
    }
}
