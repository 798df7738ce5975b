using Lindisc.Covering;
using Lindisc.Proofs;

namespace Lindisc.WorstCase.Covers;

/// <summary>What all the searches of one run share.</summary>
/// <param name="Threads">The most threads to use.</param>
/// <param name="Store">Where proofs are kept, if they are.</param>
/// <param name="Timer">Times the phases.</param>
/// <param name="Meter">Counts the work.</param>
internal sealed record SearchResources(int Threads, ProofStore? Store, PhaseTimer Timer, WorkMeter Meter);
