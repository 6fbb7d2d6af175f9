# `bundle run course --report course.html` exports the course, with its outputs, for a class.
resources:
  jobs:
    course:
      name: The course
      description: Runs the tour, the five exercises as a learner first sees them, and their solutions.
      parameters:
        - { name: catalog, default: telecommunications }
        - { name: schema, default: course }
        - { name: source_schema, default: fraud_data }
      tasks:
        - task_key: welcome
          notebook_task: { notebook_path: ../notebooks/course/Welcome.nb.ts }
        - task_key: has_data
          depends_on: [{ task_key: welcome }]
          condition_task: { op: EQUAL_TO, left: "{{tasks.welcome.values.has_data}}", right: "true" }
        - task_key: make_data
          depends_on: [{ task_key: has_data, outcome: "false" }]
          run_job_task:
            job_id: ${resources.jobs.fraud_data_pipeline.id}
            job_parameters:
              catalog: "{{job.parameters.catalog}}"
              schema: "{{job.parameters.source_schema}}"
        - task_key: tour
          depends_on: [{ task_key: welcome }, { task_key: make_data }]
          notebook_task: { notebook_path: ../notebooks/course/Tour.nb.ts }
        - task_key: exercise_1
          depends_on: [{ task_key: tour }]
          notebook_task: { notebook_path: ../notebooks/course/1_Unwrap_Bronze.nb.ts }
        - task_key: exercise_2
          depends_on: [{ task_key: tour }]
          notebook_task: { notebook_path: ../notebooks/course/2_Add_An_Expectation.nb.ts }
        - task_key: exercise_3
          depends_on: [{ task_key: tour }]
          notebook_task: { notebook_path: ../notebooks/course/3_Keep_The_Latest_Device.nb.ts }
        - task_key: exercise_4
          depends_on: [{ task_key: tour }]
          notebook_task: { notebook_path: ../notebooks/course/4_Add_A_Rule.nb.ts }
        - task_key: exercise_5
          depends_on: [{ task_key: tour }]
          notebook_task: { notebook_path: ../notebooks/course/5_Undo_A_Bad_Write.nb.ts }
        - task_key: solution_1
          depends_on: [{ task_key: exercise_1 }]
          notebook_task: { notebook_path: ../notebooks/course/solutions/1_Unwrap_Bronze.nb.ts }
        - task_key: solution_2
          depends_on: [{ task_key: exercise_2 }]
          notebook_task: { notebook_path: ../notebooks/course/solutions/2_Add_An_Expectation.nb.ts }
        - task_key: solution_3
          depends_on: [{ task_key: exercise_3 }]
          notebook_task: { notebook_path: ../notebooks/course/solutions/3_Keep_The_Latest_Device.nb.ts }
        - task_key: solution_4
          depends_on: [{ task_key: exercise_4 }]
          notebook_task: { notebook_path: ../notebooks/course/solutions/4_Add_A_Rule.nb.ts }
        - task_key: solution_5
          depends_on: [{ task_key: exercise_5 }]
          notebook_task: { notebook_path: ../notebooks/course/solutions/5_Undo_A_Bad_Write.nb.ts }
