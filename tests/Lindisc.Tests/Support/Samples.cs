using System.Globalization;
using CsCheck;
using Lindisc.Formats;

namespace Lindisc.Tests.Support;

/// <summary>Seeded inputs, and the files kept with the tests.</summary>
internal static class Samples
{
    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static string Root { get; } = FindRoot();

    public static string Data(string path) => Path.Combine(Root, "tests", "Lindisc.Tests", "Data", path);

    public static string Example(string name) => Path.Combine(Root, "examples", name);

    public static IEnumerable<string[]> Expected(string folder) =>
        File.ReadLines(Data($"{folder}/expected.tsv")).Skip(1).Select(line => line.Split('\t'));

    public static Input Text(string text) => Input.FromStream(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "text");

    public static Matrix Load(string path) => MatrixReader.Read(Input.FromFile(path));

    /// <summary>Holds a property on the same cases in every run, and names the case that breaks it.</summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> property)
    {
        for (uint k = 0; k < count; k++)
        {
            T value = cases.Generate(new PCG(k, 1 + (k * 0x9E3779B97F4A7C15)), null, out _);
            try
            {
                property(value);
            }
            catch (Exception fault)
            {
                throw new InvalidOperationException($"Case {k} fails: {Check.Print(value)}", fault);
            }
        }
    }

    /// <summary>A source of randomness for cases that are easier drawn by hand.</summary>
    public static void ForSeeds(int count, Action<Random> property) => ForAll(Gen.Int.Uniform, count, seed => property(new Random(seed)));

    public static Rational[][] Integers(Random random, int rows, int columns, int least, int most) =>
        Table(rows, columns, () => (Rational)random.Next(least, most + 1));

    public static T[][] Table<T>(int rows, int columns, Func<T> entry) =>
        [.. Enumerable.Range(0, rows).Select(_ => Enumerable.Range(0, columns).Select(_ => entry()).ToArray())];

    /// <summary>Small matrices of every awkward kind: ties, near ties, huge and mixed entries, repeats, blocks and low rank.</summary>
    public static Gen<Rational[][]> AwkwardMatrices(int mostRows, int mostColumns) => Gen.Int.Uniform.Select(seed =>
    {
        Random random = new(seed);
        int m = random.Next(1, mostRows + 1), n = random.Next(1, mostColumns + 1), kind = random.Next(9);
        BigInteger huge = BigInteger.Pow(10, random.GetItems([6, 12, 17, 20, 30], 1)[0]);
        Rational[][] rows = Table(m, n, () => kind switch
        {
            0 => random.Next(2),
            1 => random.Next(-1, 2),
            2 => random.Next(3) == 0 ? random.Next(-4, 5) : 0,
            3 => new Rational(random.Next(-6, 7), random.Next(1, 5)),
            4 => random.Next(2) + new Rational(random.Next(-3, 4), huge),
            5 => (huge * random.Next(-999, 1000)) + random.Next(),
            6 => random.Next(-9, 10) * random.GetItems<Rational>([1, huge, new Rational(1, huge)], 1)[0],
            _ => random.Next(-9, 10),
        });
        if (random.Next(3) == 0)
        {
            Rational a = new(random.Next(-2, 3), 2), b = random.Next(-1, 2);
            rows[^1] = [.. rows[0].Zip(rows[random.Next(m)], (x, y) => (a * x) + (b * y))];
        }

        if (random.Next(4) == 0)
        {
            Rational factor = random.Next(-2, 3);
            Array.ForEach(rows, row => row[^1] = row[0] * factor);
        }

        return rows;
    });

    public static string Csv<T>(IEnumerable<IEnumerable<T>> rows) =>
        string.Concat(
            rows.Select(row => string.Join(',', row.Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture))) + "\n"));

    private static string FindRoot()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "Lindisc.slnx")))
        {
            folder = Path.GetDirectoryName(folder) ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder;
    }
}
