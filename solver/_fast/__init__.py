from karzanov.verifier import Solution
def solve_fast(problem, scheme, progress):
    from karzanov.solver._paper import solve_as_in_paper
    return solve_as_in_paper(problem, scheme, progress)
def minimum_family(problem, scheme, progress):
    solution = solve_fast(problem, scheme, progress)
    return Solution(value=solution.value, certificate=solution.certificate)
