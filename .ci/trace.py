"""Runs the subjects of a bare-metal binary in an emulator, on many scalars, and compares the traces.

A trace is every block of instructions entered and every address read or written. Those of the
constant-time subjects must be the same for all scalars; those of the controls must not.
"""

import random
import sys

import unicorn
from elftools.elf.elffile import ELFFile
from unicorn import arm_const, riscv_const

MEMORY, SCALAR, STACK, RETURN = 1 << 24, 0xE00000, 0xF00000, 0xF80000
TARGETS = {
    "EM_ARM": (unicorn.UC_ARCH_ARM, unicorn.UC_MODE_THUMB | unicorn.UC_MODE_MCLASS,
               arm_const.UC_ARM_REG_R0, arm_const.UC_ARM_REG_SP, arm_const.UC_ARM_REG_LR),
    "EM_RISCV": (unicorn.UC_ARCH_RISCV, unicorn.UC_MODE_RISCV32,
                 riscv_const.UC_RISCV_REG_A0, riscv_const.UC_RISCV_REG_SP, riscv_const.UC_RISCV_REG_RA),
}


def trace(elf, function, scalar):
    architecture, mode, argument, stack, link = TARGETS[elf["e_machine"]]
    machine = unicorn.Uc(architecture, mode)
    machine.mem_map(0, MEMORY)
    for segment in elf.iter_segments("PT_LOAD"):
        machine.mem_write(segment["p_vaddr"], segment.data())
    machine.mem_write(SCALAR, scalar)
    entry = elf.get_section_by_name(".symtab").get_symbol_by_name(function)[0]["st_value"]
    # The lowest bit of an address marks Thumb code.
    for register, value in (argument, SCALAR), (stack, STACK), (link, RETURN | entry & 1):
        machine.reg_write(register, value)
    events = []
    machine.hook_add(unicorn.UC_HOOK_BLOCK, lambda _, at, size, data: events.append(("block", at)))
    machine.hook_add(unicorn.UC_HOOK_MEM_READ | unicorn.UC_HOOK_MEM_WRITE,
                     lambda _, access, at, size, value, data: events.append(("address", at)))
    machine.emu_start(entry, RETURN)
    return events


def first_difference(elf, function, scalars):
    """The kind of the first event that depends on the scalar, and the block in which it does."""
    first = trace(elf, function, scalars[0])
    assert len(first) > 100, "the subject did not run"
    for scalar in scalars[1:]:
        block = None
        for ours, theirs in zip(first, trace(elf, function, scalar)):
            if ours != theirs:
                return ours[0], hex(block)
            block = ours[1] if ours[0] == "block" else block
    return None


def main(path):
    elf, seeded = ELFFile(open(path, "rb")), random.Random(1)
    numbers = [0, 1, 1 << 128, (1 << 256) - 1, *(seeded.getrandbits(256) for _ in range(3))]
    scalars = [number.to_bytes(32, "little") for number in numbers] + [b"\x77" * 32, b"\x78" + b"\x77" * 31]
    leak = first_difference(elf, "constant_time", scalars)
    assert leak is None, f"{path}: the scalar changes the next {leak[0]} in the block at {leak[1]}"
    assert first_difference(elf, "leaks_by_branch", scalars)[0] == "block"
    assert first_difference(elf, "leaks_by_address", scalars)[0] == "address"
    print(f"{len(scalars)} scalars give one trace; the controls do not")


main(sys.argv[1])
