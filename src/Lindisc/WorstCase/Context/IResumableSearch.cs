namespace Lindisc.WorstCase.Context;

/// <summary>
/// A search of a whole matrix, run a turn at a time. A bound that searches some columns of its block recursively uses this view of it.
/// </summary>
internal interface IResumableSearch
{
    SearchState State { get; }

    /// <summary>Searches until all is decided, or it is told to end. A later call goes on from there.</summary>
    /// <param name="pause">Ends the search between two steps.</param>
    /// <param name="deadline">Also breaks off a long step.</param>
    void SearchUntil(Deadline pause, Deadline deadline);
}
