namespace DistributedSampler.Core.Models.Pairs;

internal static class PairModels
{
    public static IPairModel For(Ties ties) =>
        ties switch
        {
            Ties.Davidson => new Davidson(0),
            Ties.RaoKupper => new RaoKupper(1),
            _ => new Logistic(),
        };
}
