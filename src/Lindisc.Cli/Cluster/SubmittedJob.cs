using Lindisc.Cli.Output;

namespace Lindisc.Cli.Cluster;

/// <summary>
/// A round's job, as its folder records it. It goes by a random name, since an id is not known if sbatch times out or the driver is killed,
/// and Slurm gives old ids to other jobs.
/// </summary>
/// <param name="Name">Its name.</param>
/// <param name="Id">Its id, if sbatch has told it.</param>
/// <param name="Clusters">Where to ask for it, or null for the local cluster.</param>
internal sealed record SubmittedJob(string Name, string? Id, string? Clusters)
{
    /// <summary>The options that send squeue or scancel to the job's cluster.</summary>
    public string[] Route => Clusters is null ? [] : [$"--clusters={Clusters}"];

    /// <summary>Null if the round was never submitted.</summary>
    public static SubmittedJob? Read(string round)
    {
        string name = ReadText(NameFile(round));
        return name.Length == 0 ? null : new SubmittedJob(name, null, null).With(ReadText(IdFile(round)));
    }

    /// <summary>This job with an id and a cluster in the form of <c>sbatch --parsable</c>. Either may be missing.</summary>
    public SubmittedJob With(string parsable)
    {
        string[] fields = parsable.Trim().Split(';');
        return this with
        {
            Id = fields[0].Length > 0 ? fields[0] : Id,
            Clusters = fields is [_, { Length: > 0 } cluster] ? cluster : Clusters,
        };
    }

    public void Write(string round)
    {
        AtomicFile.WriteText(IdFile(round), $"{Id};{Clusters}");
        AtomicFile.WriteText(NameFile(round), Name);
    }

    public override string ToString() => Id is null ? Name : $"{Id} ({Name})";

    private static string NameFile(string round) => Path.Combine(round, "job-name");

    private static string IdFile(string round) => Path.Combine(round, "job-id");

    private static string ReadText(string file) => File.Exists(file) ? File.ReadAllText(file) : "";
}
