namespace Lindisc.Cli.Cluster;

/// <summary>What a command asks of the search in a job folder.</summary>
/// <param name="Matrix">The matrix.</param>
/// <param name="Quantity">Null takes what the folder was begun for, or else lindisc.</param>
/// <param name="Options">The question, and the limits of the local search.</param>
internal sealed record Job(Matrix Matrix, Quantity? Quantity, ComputeOptions Options)
{
    /// <summary>The file to write a certificate to, if any.</summary>
    public string? Certificate { get; init; }

    /// <summary>Whether to keep a proof for a later command, though this one writes none.</summary>
    public bool KeepsProof { get; init; }
}
