namespace Emax;

/// <summary>A model that follows people from their first observed states.</summary>
internal interface IStartsFromPeople
{
    /// <summary>Those of every group that has any, whether from the data in hand or from the model file.</summary>
    Table StartingPeople { get; }
}
