namespace DistributedSampler.Formats.Stages.Dates;

/// <summary>The order of day, month and year in a date such as 01/02/2024.</summary>
internal enum DateOrder
{
    Dmy,
    Mdy,

    /// <summary>A year of four digits at the start needs no telling. This is for 24-02-01.</summary>
    Ymd,
}
