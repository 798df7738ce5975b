using System.Text;
using System.Xml;
using OxyPlot;

namespace Lindisc.Cli.Plots;

/// <summary>
/// One SVG page: a title that states the result, a key, panels side by side, and notes on what is left out.
/// Text goes through <see cref="Label"/>, which bypasses OxyPlot's markup for powers and indices.
/// </summary>
internal sealed class Picture(string title, double panelHeight)
{
    // From the palette of Okabe and Ito, which colour-blind readers can tell apart.
    public static readonly OxyColor Blue = OxyColor.FromRgb(0, 114, 178), Red = OxyColor.FromRgb(213, 94, 0);
    public static readonly OxyColor Amber = OxyColor.FromRgb(230, 159, 0), Grey = OxyColor.FromRgb(150, 150, 150);
    public static readonly OxyColor Pale = OxyColor.FromRgb(222, 235, 245), Ink = OxyColor.FromRgb(34, 34, 34);

    private const string Font = "Helvetica, Arial, sans-serif";
    private const double Margin = 20, Header = 68, LineHeight = 18, LeastWidth = 760;

    public List<(OxyColor Colour, string Meaning)> Key { get; } = [];

    public List<Panel> Panels { get; } = [];

    public List<string> Notes { get; } = [];

    public static void Label(
        IRenderContext page, double x, double y, string text, double size = 12, bool toLeft = false, bool bold = false) =>
        page.DrawText(
            new ScreenPoint(x, y), text, Ink, Font, size, bold ? FontWeights.Bold : FontWeights.Normal, 0,
            toLeft ? HorizontalAlignment.Right : HorizontalAlignment.Left, VerticalAlignment.Middle);

    /// <summary>A user's text on one line, cut in the middle if it is long, without the characters that XML forbids.</summary>
    public static string Plain(string text, int room)
    {
        Rune[] runes = [.. text.EnumerateRunes().Select(rune =>
            Rune.IsControl(rune) || (rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value)) ? new Rune('?') : rune)];

        // East Asian letters and emoji are twice as wide.
        int most = runes.Any(rune => rune.Value >= 0x2E80) ? room / 2 : room;
        return runes.Length <= most
            ? string.Concat(runes)
            : $"{string.Concat(runes[..(most / 2)])}…{string.Concat(runes[^((most / 2) - 1)..])}";
    }

    public void Write(Stream stream)
    {
        double panelsWidth = Panels.Sum(panel => panel.Width), width = Math.Max(LeastWidth, panelsWidth);
        double height = Header + panelHeight + (Notes.Count * LineHeight) + Margin;
        using MemoryStream buffer = new();
        PdfRenderContext textMeasurer = new(width, height, OxyColors.White);
        using (SvgRenderContext page = new(buffer, width, height, true, textMeasurer, OxyColors.White))
        {
            Label(page, Margin, 24, title, Math.Min(17, 1.8 * (width - (2 * Margin)) / title.Length), bold: true);
            double x = Margin;
            foreach ((OxyColor colour, string meaning) in Key)
            {
                page.DrawRectangle(new OxyRect(x, 46, 11, 11), colour, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
                Label(page, x + 16, 52, meaning);
                x += 40 + (5.8 * meaning.Length);
            }

            x = (width - panelsWidth) / 2;
            foreach (Panel panel in Panels)
            {
                panel.Render(page, new OxyRect(x, Header, panel.Width, panelHeight), Font);
                x += panel.Width;
            }

            for (int k = 0; k < Notes.Count; k++)
            {
                Label(page, Margin, Header + panelHeight + ((k + 0.7) * LineHeight), Notes[k]);
            }

            page.Complete();
            page.Flush();
        }

        stream.Write(buffer.ToArray());
    }
}
