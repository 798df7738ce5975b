using System.Globalization;
using Lindisc.Formats.Text;
using Lindisc.Numbers;

namespace Lindisc.Formats.Workbooks;

/// <summary>Decides which sheet of a workbook is read.</summary>
internal static class SheetChoice
{
    /// <summary>A sheet with fewer numbers is taken for a cover page, which may well show a year or a version.</summary>
    private const int FewestNumbers = 2;

    /// <summary>Sheets that a message offers to choose from: all of an ordinary workbook, in a few lines.</summary>
    private const int OfferedSheets = 20;

    /// <summary>The sheet that was asked for, or else the first that seems to hold data.</summary>
    public static Worksheet Read(Source source, Book book)
    {
        List<string> names = book.Tabs.ConvertAll(tab => tab.Name);
        if (source.Options.Sheet is string asked)
        {
            return book.Read(book.Tabs[FindSheet(source, names, asked)]);
        }

        Worksheet? chosen = FirstWithData(source, book);
        if (chosen is null)
        {
            List<string> hidden = [.. book.Tabs.Where(tab => !tab.IsVisible).Select(tab => tab.Name)];
            if (hidden.Count > 0)
            {
                throw source.Error($"no visible sheet holds anything; --sheet reads a hidden one, of {Names.List(hidden, OfferedSheets)}");
            }

            throw source.Error("the workbook is empty");
        }

        if (names.Count > 1)
        {
            source.Note($"read the sheet {NumberParser.Quote(chosen.Name)}, of {Names.List(names)} (--sheet overrides)");
        }

        return chosen;
    }

    /// <summary>The first visible sheet with numbers that is no front matter, or else the first with numbers, or with anything.</summary>
    private static Worksheet? FirstWithData(Source source, Book book)
    {
        List<Tab> visible = book.Tabs.FindAll(tab => tab.IsVisible);
        Worksheet? withNumbers = null;
        Worksheet? withAnything = null;
        for (int k = 0; k < visible.Count; k++)
        {
            Worksheet sheet = book.Read(visible[k]);
            if (sheet.HasNumbers(FewestNumbers))
            {
                if (!FrontMatter.Is(source, sheet, [.. visible.Skip(k + 1).Select(tab => tab.Name)]))
                {
                    return sheet;
                }

                withNumbers ??= sheet;
            }
            else if (sheet.Cells.Count > 0)
            {
                withAnything ??= sheet;
            }
        }

        return withNumbers ?? withAnything;
    }

    private static int FindSheet(Source source, List<string> names, string asked)
    {
        int index = names.IndexOf(asked);
        if (index < 0)
        {
            index = names.FindIndex(name => Names.Key(name) == Names.Key(asked));
        }

        if (index >= 0)
        {
            return index;
        }

        if (int.TryParse(asked, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Count)
        {
            return number - 1;
        }

        throw source.Error($"there is no sheet {NumberParser.Quote(asked)}; the sheets are {Names.List(names, OfferedSheets)}");
    }
}
