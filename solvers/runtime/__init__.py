"""What every solver runs within: deadlines, progress, memory, child processes, and the result that it gives."""
