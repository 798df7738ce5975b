namespace Lindisc.Tests.Support;

/// <summary>
/// The files in Data/formats. Each was written by the release that introduced its version, and must never be written again. A name
/// gives the matrix, the version and the kind, as in hadamard-8.v1.proof. A job folder has the version of its parts.
/// </summary>
internal static class StoredFiles
{
    public static string PathOf(string name) => Data($"formats/{name}");

    public static Matrix MatrixOf(string name) => name.Split('.')[0] switch
    {
        "r10" => Matrix.FromRows(Networks.R10),
        "runners-4" => MatrixFamilies.LonelyRunners([1, 2, 3, 4]),
        "runners-5" => MatrixFamilies.LonelyRunners([1, 2, 3, 4, 5]),
        string small => Load(Data($"lindisc/small/{small}.csv")),
    };

    /// <summary>Copies a job folder, since the commands change it.</summary>
    public static string CopyJob(string name, Shell shell)
    {
        string copy = shell.PathOf(name);
        foreach (string file in Directory.GetFiles(PathOf(name), "*", SearchOption.AllDirectories))
        {
            string target = Path.Combine(copy, Path.GetRelativePath(PathOf(name), file));
            Directory.CreateDirectory(Path.GetDirectoryName(target));
            File.Copy(file, target);
        }

        return copy;
    }

    /// <summary>The options that go on from a checkpoint, with a copy of the steps file beside it if it keeps a proof.</summary>
    public static ComputeOptions Resuming(Checkpoint saved, string checkpointPath)
    {
        if (!saved.HasProof)
        {
            return new() { Resume = saved, Threads = 1 };
        }

        string steps = checkpointPath + ".lindisc-steps";
        MemoryStream scratch = new();
        scratch.Write(File.Exists(steps) ? File.ReadAllBytes(steps) : []);
        return new() { Resume = saved, Threads = 1, Scratch = scratch, Certificate = new MemoryStream() };
    }
}
