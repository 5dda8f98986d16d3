namespace DistributedSampler.Core.Guarantees;

/// <summary>The codes of caveats. Programs rely on them.</summary>
internal static class CaveatCode
{
    public const string CutOff = "cut_off";
    public const string PartialItems = "partial_items";
    public const string SelectedItems = "selected_items";
    public const string ModelMisfit = "model_misfit";
    public const string SideAdvantage = "side_advantage";
    public const string SortedInput = "sorted_input";
}
