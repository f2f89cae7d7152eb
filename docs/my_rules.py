"""Examples of rules of your own. Try one with `misfits run --set rule=docs/my_rules.py:copy_the_best`."""


def copy_the_successful(firm):
    """The paper's rule: adopt if enough of the neighbours that are worth more are digital."""
    better = firm.neighbour_values > firm.value
    return better.any() and firm.neighbour_digital[better].mean() >= firm.threshold


def copy_the_successful_in_a_loop(firm):
    """The same decisions, made faster because no arrays are built."""
    better = digital = 0
    for place in range(len(firm.neighbour_values)):
        is_better = firm.neighbour_values[place] > firm.value
        better += is_better
        digital += is_better and firm.neighbour_digital[place]
    return better > 0 and digital / better >= firm.threshold


def copy_the_best(firm):
    """Adopt if the most valuable neighbour is digital and is worth more than the firm."""
    if len(firm.neighbour_values) == 0:
        return False
    best = firm.neighbour_values.argmax()
    return firm.neighbour_digital[best] and firm.neighbour_values[best] > firm.value


def learn_from_experience(firm):
    """Keep score of how often a digital neighbour was ahead, and adopt once that seems likely enough."""
    ahead = firm.neighbour_values > firm.value
    firm.memory[0] += firm.neighbour_digital.sum()
    firm.memory[1] += firm.neighbour_digital[ahead].sum()
    seen, wins = firm.memory[0], firm.memory[1]
    return seen > 0 and (wins + 1) / (seen + 2) >= firm.threshold


def sometimes_leap(firm):
    """The paper's rule, but one firm in a thousand adopts each period whatever it sees."""
    return firm.chance < 0.001 or copy_the_successful(firm)
