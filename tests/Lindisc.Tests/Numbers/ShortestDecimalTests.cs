using System.Globalization;
using Lindisc.Numbers;

namespace Lindisc.Tests.Numbers;

public class ShortestDecimalTests
{
    [Fact]
    public void ItIsTheDecimalThatTheRuntimePrints()
    {
        Random random = new(1);
        IEnumerable<double> powers = Enumerable.Range(-30, 90).SelectMany(k => new[] { Math.ScaleB(1, k), Math.Pow(10, k / 3) });
        IEnumerable<double> drawn = Enumerable.Range(0, 60_000).SelectMany(_ => new[]
        {
            Math.ScaleB(random.NextDouble() - 0.5, random.Next(-25, 60)),
            Math.Round(random.NextDouble() * 1000, random.Next(12)),
            Math.ScaleB(random.NextInt64(1L << random.Next(1, 54)), -random.Next(30)),
        });
        foreach (double value in powers.SelectMany(x => new[] { x, Math.BitIncrement(x), Math.BitDecrement(x) })
            .Concat(drawn).Append(5e-324))
        {
            Assert.Equal(Rational.Parse(value.ToString("R", CultureInfo.InvariantCulture)), ShortestDecimal.Of(value).Value);
        }
    }
}
