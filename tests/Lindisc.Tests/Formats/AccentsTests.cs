using Lindisc.Formats.Text;

namespace Lindisc.Tests.Formats;

public sealed class AccentsTests
{
    [Theory]
    [InlineData("Zu\u0308rich", "Zürich")]
    [InlineData("Vie\u0323\u0302t", "Việt")]
    [InlineData("Viê\u0323t", "Việt")]
    [InlineData("Αθη\u0301να и\u0306", "Αθήνα й")]
    [InlineData("\u304B\u3099", "が")]
    [InlineData("\u1112\u1161\u11AB\u1100\u1173\u11AF \u1109\u1165", "한글 서")]
    [InlineData("\u0301q\u0301", "\u0301q\u0301")]
    public void LettersAreJoinedWithTheirMarksAsInUnicodesComposedForm(string text, string composed) =>
        Assert.Equal(composed, Accents.Compose(text));
}
