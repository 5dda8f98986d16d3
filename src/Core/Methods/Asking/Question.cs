namespace DistributedSampler.Core.Methods.Asking;

/// <summary>Two items, in the order in which the judge is to see them.</summary>
/// <param name="Id">Positive. It depends on neither the order of the answers nor how many questions are out.</param>
/// <param name="First">The id of the item shown first.</param>
/// <param name="Second">The id of the item shown second.</param>
internal readonly record struct Question(long Id, int First, int Second);

/// <summary>A sample of an asking run. The first has number 1.</summary>
internal readonly record struct Draw(long Number, int Item, int Epoch);
